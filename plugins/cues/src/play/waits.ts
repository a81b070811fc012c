import { UserError } from 'periphon/sdk';
import type { Cancel, Clock, Frames, Seconds } from 'periphon/sdk';
import type { Sound } from '../service/index.js';
import type { Memo, Run } from './run.js';

/** How much may wait on one timeline. */
const MAX_WAITS = 10_000;

export interface Task {
  readonly memo: Memo;
  readonly run?: Run;
  /** The file that it will start. */
  readonly sound?: Sound;
  action(): void;
  /** For a task that sets values: sets them at once. */
  finish?(): void;
}

export interface Timed {
  /** Infinite for a wait that something else ends. */
  end: Frames;
  /** Set while it is paused. */
  left?: Frames;
}

interface Wait extends Timed {
  readonly task: Task;
  disarm?: Cancel;
  unhook?: Cancel;
}

export type SavedWait = Timed & Pick<Task, 'memo' | 'run'>;

export const leftOf = ({ left, end }: Timed, { now }: Clock): Frames =>
  left ?? Math.max(0, end - now);

/** The tasks that one player has waiting. */
export class Waits {
  private readonly all = new Set<Wait>();

  constructor(private readonly clock: Clock) {}

  /** Soonest first. */
  get pending(): { task: Task; left: Frames }[] {
    const pending = [...this.all].map((wait) => ({
      task: wait.task,
      left: leftOf(wait, this.clock),
    }));
    return pending.sort((a, b) => a.left - b.left || 0);
  }

  /** Does the task after a wait, or at once if there is none. */
  after(seconds: Seconds, task: Task): void {
    const frames = Math.round(seconds * this.clock.sampleRate);
    if (frames <= 0) return task.action();
    if (this.all.size >= MAX_WAITS) {
      throw new UserError(`${MAX_WAITS} changes are waiting`, 'Send /cue/stop to drop them.');
    }
    this.arm({ end: 0, task }, frames);
  }

  /** Does the task when `hook` calls back, or once the pause that it falls in is over. */
  until(hook: (due: () => void) => Cancel, task: Task): void {
    const wait: Wait = { end: Infinity, task };
    this.all.add(wait);
    wait.unhook = hook(() => (wait.left === undefined ? this.run(wait) : void (wait.left = 0)));
  }

  pause(): void {
    for (const wait of this.all) {
      wait.disarm?.();
      wait.left = leftOf(wait, this.clock);
    }
  }

  resume(): void {
    for (const wait of [...this.all]) if (wait.left !== undefined) this.arm(wait, wait.left);
  }

  /** Sets the values that are waiting, in their order. */
  finish(): void {
    const values = this.pending.filter(({ task }) => task.finish);
    this.drop((task) => task.finish !== undefined);
    for (const { task } of values) task.finish?.();
  }

  drop(test: (task: Task) => boolean): void {
    for (const wait of this.all) if (test(wait.task)) this.forget(wait);
  }

  /** One that something else ends is saved as due: its task looks again at what it waits for. */
  save(): SavedWait[] {
    return [...this.all].map(({ end, left, task: { memo, run } }) => {
      return { memo, run, end: end < Infinity ? end : 0, left: left === Infinity ? 0 : left };
    });
  }

  restore({ end, left }: Timed, task: Task): void {
    if (left === undefined) this.arm({ end, task }, end - this.clock.now);
    else this.all.add({ end, left, task });
  }

  private arm(wait: Wait, frames: Frames): void {
    wait.left = undefined;
    wait.end = this.clock.now + frames;
    this.all.add(wait);
    if (frames < Infinity) wait.disarm = this.clock.at(wait.end, () => this.run(wait));
  }

  private run(wait: Wait): void {
    if (!this.all.has(wait)) return;
    this.forget(wait);
    wait.task.action();
  }

  private forget(wait: Wait): void {
    wait.disarm?.();
    wait.unhook?.();
    this.all.delete(wait);
  }
}
