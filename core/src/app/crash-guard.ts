import type { ChainSpec, StageSpec } from '../graph/chain-spec.js';
import { lineOf } from './recipe.js';
import type { Services } from './services.js';

/** Signals that code raises against itself. Any other came from outside, and blames no patch. */
const CRASHES: readonly string[] = ['SIGSEGV', 'SIGBUS', 'SIGILL', 'SIGFPE', 'SIGABRT', 'SIGTRAP'];

/**
 * Keeps out native code that crashes the engine. A dead process cannot say which of several it was,
 * so the newest goes first, and is let back in if the crashes go on without it.
 */
export class CrashGuard {
  private suspected: string | undefined;

  constructor(private readonly services: Services) {}

  /** `specs` are the chains that were running, oldest first. */
  onCrash(signal: string | undefined, specs: readonly ChainSpec[]): void {
    const { keptOut, log, reportFault } = this.services;
    const native = specs.flatMap(({ base, stages }) =>
      Object.values<StageSpec | undefined>(stages).flatMap((stage) =>
        stage?.configOnly && !keptOut.has(lineOf(stage.patch)) ? [{ base, ...stage }] : [],
      ),
    );
    const newest = native.at(-1);
    if (!newest || !CRASHES.includes(signal ?? '')) return;
    const line = lineOf(newest.patch);
    const alone = native.every(({ patch }) => lineOf(patch) === line);
    if (alone && this.suspected !== undefined) keptOut.delete(this.suspected);
    this.suspected = alone ? undefined : (this.suspected ?? line);
    keptOut.add(line);
    const message = `${newest.base}: ${line} (${newest.plugin.name}) ${alone ? 'crashed' : 'may have crashed'} the engine, and is kept out`;
    log.error({ message, fix: 'Mend it, then send /AM/Reload.', origin: newest.patch.origin });
    reportFault({
      kind: 'crashed',
      message,
      project: newest.base,
      patch: newest.patch.name,
      package: newest.plugin.name,
    });
  }
}
