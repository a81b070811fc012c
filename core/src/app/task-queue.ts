import type { ShowClock } from '../control/clock.js';
import { UserError } from '../sdk/index.js';

const MOST_BUILDS = 64;
const MOST_TASKS = 20_000;
const MOST_BYTES = 32 * 2 ** 20;
const MOST_REPLACED = 8;

/** `load`: messages for the project wait behind it. `build`: only those for its patches do. */
type TaskKind = 'load' | 'build' | 'message';

interface TaskOptions {
  /**
   * A task with the key of the last one in line takes its place, as when a fader is dragged. The
   * one that it replaced is done after all if it fails.
   */
  readonly key?: string;
  /** The size of the message that it holds. */
  readonly bytes?: number;
}

interface Attempt {
  readonly work: () => Promise<void> | void;
  readonly settle: (outcome?: Promise<void>) => void;
}

interface Task {
  readonly kind: TaskKind;
  readonly key?: string;
  readonly bytes: number;
  /** Oldest first. Each has taken the place of the one before it. */
  readonly attempts: Attempt[];
}

function attemptAt(work: Attempt['work']): [Attempt, Promise<void>] {
  let settle: Attempt['settle'] = () => undefined;
  const done = new Promise<void>((resolve) => (settle = resolve));
  return [{ work, settle }, done];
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

  add(kind: TaskKind, work: Attempt['work'], { key, bytes = 0 }: TaskOptions = {}): Promise<void> {
    const { tasks, waiting } = this;
    const last = tasks.at(-1);
    const [attempt, done] = attemptAt(work);
    if (key !== undefined && tasks.length > 1 && last?.key === key) {
      if (last.attempts.push(attempt) > MOST_REPLACED) last.attempts.shift()?.settle();
      return done;
    }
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
    waiting[kind]++;
    this.bytes += bytes;
    if (tasks.push({ kind, key, bytes, attempts: [attempt] }) === 1)
      void this.clock.hold(() => this.pump());
    return done;
  }

  private async pump(): Promise<void> {
    for (let task; (task = this.tasks.at(0)); this.tasks.shift()) {
      const outcomes = new Map<Attempt, Promise<void>>();
      for (const attempt of task.attempts.toReversed()) {
        const outcome = (async () => attempt.work())();
        outcomes.set(attempt, outcome);
        if (
          await outcome.then(
            () => true,
            () => false,
          )
        )
          break;
      }
      this.waiting[task.kind]--;
      this.bytes -= task.bytes;
      for (const attempt of task.attempts) attempt.settle(outcomes.get(attempt));
    }
  }
}
