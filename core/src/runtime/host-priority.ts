import fs from 'node:fs';
import type { Milliseconds } from '../sdk/index.js';
import { RealTime, type Scheduler } from './real-time.js';

/** Longer than a reload of a large project keeps the thread busy. */
const WINDOW: Milliseconds = 500;
const MOST_LOAD = 0.9;

/** How long a thread has run or waited for a core, in all. Undefined once it has gone. */
export type Demand = () => Milliseconds | undefined;

/** For a process's first thread. It counts waiting too, so a thread that is kept down still shows. */
export function demandOf(pid: number): Demand {
  const text = Buffer.alloc(128);
  let file: number | undefined;
  return () => {
    try {
      // Kept open, so that it cannot come to mean a later process of the same number.
      file ??= fs.openSync(`/proc/${pid}/schedstat`, 'r');
      const length = fs.readSync(file, text, 0, text.length, 0);
      const [ran, waited] = text.toString('latin1', 0, length).split(' ').map(Number);
      return (ran + waited) / 1e6;
    } catch {
      return undefined;
    }
  };
}

/**
 * Keeps the host's thread, which reads the messages, at real-time priority while it leaves time over.
 * A nice value is not enough: a message then waits out the time slice of a build or of another
 * program. The engine does this for it, since a thread that is stuck cannot lower itself.
 */
export class HostPriority {
  private last: { at: Milliseconds; demand: Milliseconds } | undefined;
  private realTime: boolean | undefined;

  constructor(
    private readonly pid: number,
    private readonly schedule: Scheduler,
    private readonly demand: Demand = demandOf(pid),
  ) {}

  /** Call it at each heartbeat. */
  review(at: Milliseconds): void {
    const { last } = this;
    if (last && at - last.at < WINDOW) return;
    const demand = this.demand();
    if (demand === undefined) return;
    this.last = { at, demand };
    const realTime = !last || demand - last.demand <= MOST_LOAD * (at - last.at);
    if (realTime !== this.realTime)
      this.schedule(this.pid, realTime ? RealTime.host : RealTime.none);
    this.realTime = realTime;
  }
}
