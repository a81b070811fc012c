import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import type { DeviceStream } from '../../sdk/index.js';
import { openDevice } from './open.js';

const OPTIONS = { name: 'none', outputs: 2, inputs: 1, sampleRate: 48000, frames: 256, queue: 2 };
const open = () => openDevice({ driver: { name: 'none' }, ownName: 'none' }, OPTIONS);

/** How long that many exchanges take. */
async function play(device: DeviceStream, buffers: number) {
  const start = performance.now();
  for (let i = 0; i < buffers; i++) {
    const done = device.exchange();
    vi.runAllTimers();
    await done;
  }
  return performance.now() - start;
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

it('does not drift, though timers count whole milliseconds', async () => {
  const { stream: device, input } = await open();
  expect(Math.abs((await play(device, 11251)) - 60_000)).toBeLessThanOrEqual(1);
  expect([device.underruns, device.latency, input.length]).toEqual([0, 768, 256]);
});

it('makes up for a delay that its queue covers', async () => {
  const { stream: device } = await open();
  await play(device, 1);
  vi.advanceTimersByTime(12);
  expect(await play(device, 30)).toBe(160 - 12);
  expect(device.underruns).toBe(0);
});

it('counts a longer delay as an underrun, and does not race after it', async () => {
  const { stream: device } = await open();
  await play(device, 1);
  vi.advanceTimersByTime(500);
  expect(await play(device, 31)).toBe(160);
  expect(device.underruns).toBe(1);
});
