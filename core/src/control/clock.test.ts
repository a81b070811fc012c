import { expect, it } from 'vitest';
import { OfflineClock } from './offline-clock.js';

it('keeps no pile of cancelled appointments, and runs the others in order', () => {
  const clock = new OfflineClock(48000);
  const ran: number[] = [];
  for (const frame of [50, 10, 40, 20, 30]) clock.at(frame, () => ran.push(frame));
  for (let i = 0; i < 10_000; i++) clock.at(1e9 - i, () => ran.push(-1))();
  expect(Reflect.get(clock, 'heap').size).toBeLessThan(12);
  clock.runBefore(2e9);
  expect(ran).toEqual([10, 20, 30, 40, 50]);
});
