import { expect, it } from 'vitest';
import { OfflineClock } from '../control/offline-clock.js';
import { TaskQueue } from './task-queue.js';

it('refuses messages beyond 32 MB, and takes more once those are done', async () => {
  const queue = new TaskQueue(new OfflineClock(48000));
  const add = () => queue.add('message', () => undefined, { bytes: 2 ** 20 });
  const results = await Promise.allSettled(Array.from({ length: 40 }, add));
  expect(results.filter(({ status }) => status === 'fulfilled')).toHaveLength(32);
  await expect(add()).resolves.toBeUndefined();
});

it('does only the last of a run of tasks with one key, or the one before if that fails', async () => {
  const queue = new TaskQueue(new OfflineClock(48000));
  const tried: number[] = [];
  const swap = (n: number) => () => {
    if (tried.push(n) && n === 99) throw new Error('no such panner');
  };
  const results = await Promise.allSettled(
    Array.from({ length: 100 }, (_, n) => queue.add('build', swap(n), { key: 'swap' })),
  );
  expect(tried).toEqual([0, 99, 98]);
  expect(results.flatMap(({ status }, n) => (status === 'rejected' ? n : []))).toEqual([99]);
});
