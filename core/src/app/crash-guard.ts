import { Advice } from '../control/advice.js';
import type { ChainSpec } from '../graph/chain-spec.js';
import { lineOf } from '../graph/slots.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { isCrash } from '../runtime/crashes.js';
import type { EngineLoss } from '../runtime/engine-link.js';
import { UserError } from '../sdk/index.js';
import { Faults } from './faults.js';

/** For a project that is not to be tried again unasked, since each try silences the others. */
export class EndsEngineError extends UserError {
  constructor(base: string, last: Error) {
    super(
      `the engine was lost each time that ${base} was built: ${last.message}`,
      'Look at its project.js and its plugins, then ask for a reload.',
    );
  }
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
  /** The lines that were being built at the last crash. */
  private building = new Set<string>();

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
    if (!isCrash(loss)) return;
    const [running, building] = [specs, loss.building].map((chains) =>
      chains.flatMap(({ base, patches }) =>
        Object.values(patches).flatMap((stage) =>
          stage && !keptOut.has(lineOf(stage.patch)) ? [{ base, ...stage }] : [],
        ),
      ),
    );
    // Any plugin may load native code without saying so. It takes two crashes to suspect that.
    const again = building.filter(
      ({ plugin, patch }) => plugin.foundIn !== 'host' && this.building.has(lineOf(patch)),
    );
    this.building = new Set(building.map(({ patch }) => lineOf(patch)));
    const native = [...[...running, ...building].filter(({ configOnly }) => configOnly), ...again];
    const newest = native.at(-1);
    if (!newest) return;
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
