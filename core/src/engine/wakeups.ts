import type { Milliseconds } from '../sdk/index.js';

/** As `Atomics.wait` and `Atomics.notify`, except that a wait may end early. */
export interface Wakeups {
  wait(flags: Int32Array, index: number, value: number, limit: Milliseconds): unknown;
  notify(flags: Int32Array, index: number): unknown;
}

/**
 * How audio threads wait for each other. A live engine puts the system's own way here, in each of
 * its threads, so whatever is waited for through this must be notified through it.
 */
export const wakeups: Wakeups = {
  wait: (flags, index, value, limit) => Atomics.wait(flags, index, value, limit),
  notify: (flags, index) => Atomics.notify(flags, index),
};
