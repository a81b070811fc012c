import { createRequire } from 'node:module';
import type Koffi from 'koffi';
import { wakeups, type Wakeups } from '../engine/wakeups.js';

// `Atomics.wait` and `Atomics.notify` take one lock for the whole process, and so does V8's
// compiler each time it hands a thread new code. The compiler has no priority, so on a busy machine
// it loses its core with that lock in hand: the device's thread was seen to wait 55 ms for it.
// Linux's futex needs no lock.

const SYSTEM_CALLS: Partial<Record<string, number>> = { x64: 202, arm64: 98 };
const [WAIT_PRIVATE, WAKE_PRIVATE] = [128, 129];
const EVERY_WAITER = 2 ** 30 - 1;

/** Undefined where there is none to be had. It allocates only when it first meets an array. */
export function loadFutex(): Wakeups | undefined {
  const call = process.platform === 'linux' ? SYSTEM_CALLS[process.arch] : undefined;
  if (call === undefined) return undefined;
  let futex: (...args: unknown[]) => unknown;
  try {
    const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
    futex = koffi.load(null).func('int syscall(long, void *, long, long, void *)');
  } catch {
    return undefined;
  }
  // koffi passes the address at which an array starts, so each flag needs a view of its own.
  const views = new WeakMap<Int32Array, Int32Array[]>();
  const viewAll = (flags: Int32Array): Int32Array[] => {
    const all = Array.from(flags, (_, index) => flags.subarray(index));
    views.set(flags, all);
    return all;
  };
  const at = (flags: Int32Array, index: number): Int32Array =>
    (views.get(flags) ?? viewAll(flags))[index];
  /** Seconds and nanoseconds, of 64 bits each. */
  const timespec = new Int32Array(new ArrayBuffer(16));
  return {
    wait(flags, index, value, limit) {
      const microseconds = (limit * 1000) | 0;
      timespec[2] = (microseconds % 1_000_000) * 1000;
      timespec[0] = (microseconds - (microseconds % 1_000_000)) / 1_000_000;
      futex(call, at(flags, index), WAIT_PRIVATE, value, timespec);
    },
    notify: (flags, index) => futex(call, at(flags, index), WAKE_PRIVATE, EVERY_WAITER, null),
  };
}

/** Every thread of a live engine that uses `wakeups` calls this first. */
export function useFutex(): void {
  Object.assign(wakeups, loadFutex());
}
