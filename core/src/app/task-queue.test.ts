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
