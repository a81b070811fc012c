import type { ShowClock } from '../control/clock.js';
import { UserError } from '../sdk/index.js';

const MOST_BUILDS = 64;
const MOST_TASKS = 20_000;
const MOST_BYTES = 32 * 2 ** 20;

/** `load`: messages for the project wait behind it. `build`: only those for its patches do. */
type TaskKind = 'load' | 'build' | 'message';

interface TaskOptions {
  /** A task with the key of the last one in line takes its place, as when a fader is dragged. */
  readonly key?: string;
  /** The size of the message that it holds. */
  readonly bytes?: number;
}

interface Task {
  readonly kind: TaskKind;
  readonly key?: string;
  readonly bytes: number;
  work: () => Promise<void> | void;
  readonly done: Promise<void>;
  readonly settle: (outcome: Promise<void>) => void;
}

/** A project's changes, one at a time and in order. */
export class TaskQueue {
  private readonly tasks: Task[] = [];
  private readonly waiting: Record<TaskKind, number> = { load: 0, build: 0, message: 0 };
  private bytes = 0;

  constructor(private readonly clock: ShowClock) {}

  get idle(): boolean {
    return this.tasks.length === 0;
  }

  get loading(): boolean {
    return this.waiting.load > 0;
  }

  add(kind: TaskKind, work: Task['work'], { key, bytes = 0 }: TaskOptions = {}): Promise<void> {
    const { tasks, waiting } = this;
    const last = tasks.at(-1);
    if (key !== undefined && tasks.length > 1 && last?.key === key)
      return Object.assign(last, { work }).done;
    if (
      tasks.length >= MOST_TASKS ||
      this.bytes + bytes > MOST_BYTES ||
      (kind === 'build' && waiting.build >= MOST_BUILDS)
    ) {
      return Promise.reject(
        new UserError(
          'too many changes are already waiting for this project',
          'Send them more slowly.',
        ),
      );
    }
    let settle: Task['settle'] = () => undefined;
    const done = new Promise<void>((resolve) => (settle = resolve));
    waiting[kind]++;
    this.bytes += bytes;
    if (tasks.push({ kind, key, bytes, work, done, settle }) === 1)
      void this.clock.hold(() => this.pump());
    return done;
  }

  private async pump(): Promise<void> {
    for (let task; (task = this.tasks.at(0)); this.tasks.shift()) {
      const outcome = (async () => task.work())();
      await outcome.catch(() => undefined);
      this.waiting[task.kind]--;
      this.bytes -= task.bytes;
      task.settle(outcome);
    }
  }
}
