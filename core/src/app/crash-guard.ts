import { Advice } from '../control/advice.js';
import type { ChainSpec } from '../graph/chain-spec.js';
import { lineOf } from '../graph/slots.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import type { EngineLoss } from '../runtime/engine-link.js';
import { Faults } from './faults.js';

/** Signals that code raises against itself. Any other came from outside, and blames no patch. */
const CRASHES: readonly string[] = ['SIGSEGV', 'SIGBUS', 'SIGILL', 'SIGFPE', 'SIGABRT', 'SIGTRAP'];

/** Windows has no signals. These exit codes are the C runtime's `abort`, Node's, and a breakpoint. */
const WINDOWS_ABORTS: readonly number[] = [3, 134, 0x80000003];
const WINDOWS_CONTROL_C = 0xc000013a;

/** Whether the engine's own code ended it. */
export function isCrash(
  { signal, exitCode }: Pick<EngineLoss, 'signal' | 'exitCode'>,
  platform = process.platform,
): boolean {
  if (platform !== 'win32' || exitCode === undefined) return CRASHES.includes(signal ?? '');
  const status = exitCode >>> 0;
  // An unhandled exception exits with its NTSTATUS, and those of errors begin with 0xC.
  const isException = status >>> 28 === 0xc && status !== WINDOWS_CONTROL_C;
  return isException || WINDOWS_ABORTS.includes(status);
}

/**
 * Keeps out native code that crashes the engine. A dead process cannot say which of several it was,
 * so the newest goes first, and is let back in if the crashes go on without it.
 */
@injectable()
export class CrashGuard {
  /** `patch =` lines that crashed the engine, and are kept out until a reload. */
  readonly keptOut = new Set<string>();
  private suspected: string | undefined;

  constructor(
    @inject(Log) private readonly log: Log,
    @inject(Faults) private readonly faults: Faults,
    @inject(Advice) private readonly advice: Advice,
  ) {}

  get fix(): string {
    return `${this.advice.on('reload')} once it is mended.`;
  }

  /** `specs` are the chains that were running, oldest first. */
  onCrash(loss: EngineLoss, specs: readonly ChainSpec[]): void {
    const { keptOut, log, faults } = this;
    const native = specs.flatMap(({ base, patches }) =>
      Object.values(patches).flatMap((stage) =>
        stage?.configOnly && !keptOut.has(lineOf(stage.patch)) ? [{ base, ...stage }] : [],
      ),
    );
    const newest = native.at(-1);
    if (!newest || !isCrash(loss)) return;
    const line = lineOf(newest.patch);
    const alone = native.every(({ patch }) => lineOf(patch) === line);
    if (alone && this.suspected !== undefined) keptOut.delete(this.suspected);
    this.suspected = alone ? undefined : (this.suspected ?? line);
    keptOut.add(line);
    const message = `${newest.base}: ${line} (${newest.plugin.name}) ${alone ? 'crashed' : 'may have crashed'} the engine, and is kept out`;
    log.error({ message, fix: this.fix, origin: newest.patch.origin });
    faults.report({
      kind: 'crashed',
      message,
      project: newest.base,
      patch: newest.patch.name,
      package: newest.plugin.name,
    });
  }
}
