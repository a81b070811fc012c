import { expect, it, onTestFinished, vi } from 'vitest';
import { LiveClock } from './live-clock.js';

const machine = vi.hoisted(() => ({ ms: 0 }));
vi.mock('./monotonic.js', () => ({ monotonicMs: () => machine.ms }));

it('gives a time tag one frame, however late the host or the engine is to look', () => {
  const wall = vi.spyOn(Date, 'now').mockImplementation(() => 1e12 + Math.floor(machine.ms));
  onTestFinished(() => wall.mockRestore());
  const clock = new LiveClock(48000, 0);
  clock.latency = 1000;
  clock.sync(0);
  const frames = [0, 0.7, 19.2, 40.9].map((ms) => {
    machine.ms = ms;
    clock.sync(-10 * ms);
    return clock.frameAt(1e12 + 1000);
  });
  expect(frames).toEqual([47_000, 47_000, 47_000, 47_000]);
});
