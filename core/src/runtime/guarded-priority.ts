import fs from 'node:fs';
import os from 'node:os';
import type { Milliseconds } from '../sdk/index.js';
import { helperThreads } from './priority.js';
import { RealTime, type Scheduler } from './real-time.js';

/** Longer than a reload of a large project keeps a thread busy, and well short of Linux's throttle. */
const WINDOW: Milliseconds = 500;

/** Threads that keep a real-time priority only while they leave time over. */
export interface Guarded {
  readonly threads: readonly number[];
  readonly priority: number;
  /** The time that counts against them, in all. NaN where it cannot be read. */
  used(): Milliseconds;
  /** How much of that they may have in each millisecond. */
  readonly allowance: number;
}

/** Reads how long a thread has run, and how long it has waited for a core. */
function clocksOf(pid: number, thread: number): () => { ran: Milliseconds; waited: Milliseconds } {
  const text = Buffer.alloc(128);
  let file: number | undefined;
  return () => {
    try {
      // Kept open, so that it cannot come to mean a later thread of the same number.
      file ??= fs.openSync(`/proc/${pid}/task/${thread}/schedstat`, 'r');
      const length = fs.readSync(file, text, 0, text.length, 0);
      const [ran, waited] = text.toString('latin1', 0, length).split(' ').map(Number);
      return { ran: ran / 1e6, waited: waited / 1e6 };
    } catch {
      return { ran: NaN, waited: NaN };
    }
  };
}

/**
 * The thread that reads the messages. At a nice value, a message still waits out the time slice of a
 * build or of another program. Waiting counts against it, so that one that is stuck stays down.
 */
export function hostThread(pid: number): Guarded {
  const read = clocksOf(pid, pid);
  const used = (): Milliseconds => {
    const { ran, waited } = read();
    return ran + waited;
  };
  return { threads: [pid], priority: RealTime.host, used, allowance: 0.9 };
}

/**
 * V8's compilers and collectors. A garbage collection waits for any of them that is at work on its
 * heap, and a new chain collects often while it is being compiled. One that has lost its core to
 * another program therefore holds that chain up, whatever the chain's own priority.
 */
export function v8Helpers(pids: readonly number[]): Guarded {
  const helpers = pids.flatMap((pid) =>
    helperThreads(pid).map((thread) => ({ thread, read: clocksOf(pid, thread) })),
  );
  return {
    threads: helpers.map(({ thread }) => thread),
    priority: RealTime.helper,
    used: () => helpers.reduce((sum, { read }) => sum + read().ran, 0),
    allowance: os.availableParallelism() / 2,
  };
}

/** The engine's watchdog runs it, since a thread that is stuck cannot lower itself. */
export class GuardedPriority {
  private last: { at: Milliseconds; used: Milliseconds } | undefined;
  private realTime: boolean | undefined;

  constructor(
    private readonly guarded: Guarded,
    private readonly schedule: Scheduler,
  ) {}

  /** Call it at each heartbeat. */
  review(at: Milliseconds): void {
    const { last, guarded } = this;
    if (last && at - last.at < WINDOW) return;
    const used = guarded.used();
    if (Number.isNaN(used)) return;
    this.last = { at, used };
    const realTime = !last || used - last.used <= guarded.allowance * (at - last.at);
    for (const thread of realTime === this.realTime ? [] : guarded.threads)
      this.schedule(thread, realTime ? guarded.priority : RealTime.none);
    this.realTime = realTime;
  }
}
