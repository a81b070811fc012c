import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { describe, expect, it } from 'vitest';
import { wakeups } from '../engine/wakeups.js';
import { loadFutex } from './futex.js';

/** Longer than a test may take. */
const NEVER = 600_000;
const futex = loadFutex() ?? wakeups;
const sharedFlags = (): Int32Array => new Int32Array(new SharedArrayBuffer(32), 8, 4);

describe("the audio threads' way to wait", () => {
  it.runIf(process.platform === 'linux')("is the system's own on Linux", () => {
    expect(futex).not.toBe(wakeups);
  });

  it.each([5, -5])('waits out its limit on a flag that holds %d, and on no other', (value) => {
    const flags = sharedFlags();
    flags[2] = value;
    for (const other of [0, 1, 3]) futex.wait(flags, other, value, NEVER);
    const start = performance.now();
    futex.wait(flags, 2, value, 20.5);
    expect(performance.now() - start).toBeGreaterThan(10);
  });

  it.runIf(futex !== wakeups)('wakes a thread that waits on that flag', async () => {
    const flags = sharedFlags();
    const waiter = new Worker(
      `const futex = require('koffi').load(null).func('int syscall(long, void *, long, long, void *)');
      futex({ x64: 202, arm64: 98 }[process.arch], require('node:worker_threads').workerData, 128, 0, null);`,
      { eval: true, workerData: flags.subarray(1) },
    );
    const timer = setInterval(() => futex.notify(flags, 1), 5);
    expect(await once(waiter, 'exit').finally(() => clearInterval(timer))).toEqual([0]);
  });
});
