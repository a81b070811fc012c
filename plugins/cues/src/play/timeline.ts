import type { Host, Seconds } from 'periphon/sdk';
import type { Write } from '../points/points.js';
import type { FadeAction, Timing } from '../service/index.js';
import { Fades, type Ending } from './fades.js';
import type { Memo, Run, RunTest } from './run.js';
import { Waits, type Task } from './waits.js';

/** The waits and fades of one player, or those that came in messages. */
export class Timeline implements Record<FadeAction, () => void> {
  readonly waits: Waits;
  readonly fades: Fades;

  constructor(
    private readonly host: Pick<Host, 'clock' | 'controls'>,
    faded: (path: string, ending: Ending) => void = () => undefined,
  ) {
    this.waits = new Waits(host.clock);
    this.fades = new Fades(host, faded);
  }

  get hasWaitingValues(): boolean {
    return this.waits.pending.some(({ task }) => task.finish);
  }

  /** Until the last wait or fade has ended. A wait for a sound does not count. */
  get remaining(): Seconds {
    const last = this.waits.pending.findLast(({ left }) => left < Infinity);
    return Math.max(last?.left ?? 0, this.fades.remaining) / this.host.clock.sampleRate;
  }

  writeAfter(writes: readonly Write[], { wait, fade, label }: Timing): void {
    if (wait > 0) this.waits.after(wait, this.valuesTask({ type: 'values', writes, fade, label }));
    else this.fades.write(writes, { fade, label });
  }

  /** Points that go away during the wait are left out. */
  valuesTask(memo: Memo & { type: 'values' }): Task {
    const apply = (fade: Seconds): void => {
      const present = memo.writes.filter(({ path }) => this.host.controls.describe(path));
      this.fades.write(present, { fade, label: memo.label });
    };
    return { memo, action: () => apply(memo.fade), finish: () => apply(0) };
  }

  pause(): void {
    this.waits.pause();
    this.fades.pause();
  }

  resume(): void {
    this.fades.resume();
    this.waits.resume();
  }

  /** Fades jump to their ends, and values that were waiting are set. */
  finish(): void {
    this.fades.finish();
    this.waits.finish();
    this.resume();
  }

  /** Fades stop where they are, and values that were waiting are dropped. */
  cancel(): void {
    this.fades.cancel();
    this.waits.drop((task) => task.finish !== undefined);
    this.resume();
  }

  /** Drops every wait and stops the fades, or only those of some runs. */
  stop(only?: RunTest): void {
    const test = (run: Run | undefined): boolean => !only || (run !== undefined && only(run));
    this.waits.drop(({ run }) => test(run));
    this.fades.stop(test);
  }
}
