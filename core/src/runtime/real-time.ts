import fs from 'node:fs';
import path from 'node:path';
import type { Problem } from '../sdk/index.js';

/**
 * Priorities under SCHED_FIFO. The watchdog is above the chains, so that a plugin that never
 * returns cannot keep it from running. All are below a sound server's own, which is 10 or more.
 */
export const RealTime = { none: 0, helper: 1, host: 2, chain: 3, watchdog: 4, device: 5 } as const;

/** Sets a thread's priority, and says whether that was allowed. Thread 0 is the caller. */
export type Scheduler = (thread: number, priority: number) => boolean;

export const REAL_TIME_REFUSED: Problem = {
  message: 'real-time scheduling was refused, so a busy machine may cause dropouts',
  fix:
    'Put `@audio - rtprio 95` in /etc/security/limits.d/audio.conf, join the group audio, and log in again.\n' +
    'Under systemd, set LimitRTPRIO=95. In a container, pass --ulimit rtprio=95.',
};

const [SCHED_OTHER, SCHED_FIFO, SCHED_RESET_ON_FORK] = [0, 1, 0x40000000];

/** Undefined anywhere but on Linux. With `inherited`, threads pass their priority to those they start. */
export async function loadScheduler(inherited = false): Promise<Scheduler | undefined> {
  if (process.platform !== 'linux') return undefined;
  // A platform that koffi has no binary for must still play.
  const koffi = await import('koffi').then(
    (module) => module.default,
    () => undefined,
  );
  const set = koffi?.load(null).func('int sched_setscheduler(int, int, const int *)');
  const flags = inherited ? 0 : SCHED_RESET_ON_FORK;
  return (
    set &&
    ((thread, priority) =>
      set(thread, (priority > 0 ? SCHED_FIFO : SCHED_OTHER) | flags, [priority]) === 0)
  );
}

/** The system's number for the calling thread, or 0 where it has none to give. */
export function threadId(): number {
  try {
    return Number(path.basename(fs.readlinkSync('/proc/thread-self')));
  } catch {
    return 0;
  }
}
