import { afterEach, expect, it, vi } from 'vitest';
import { decodeInRuns } from './decoder-runs.js';
import type { EncodedFile } from './decoder.js';
import { UserError } from './errors.js';

const FILE = { damaged: (cause) => new UserError(cause) } as EncodedFile;

/** Each sample is its frame's number. The codec gives out at frame `last`. */
function counting(last = Infinity) {
  const events: string[] = [];
  const sound = decodeInRuns(FILE, {
    channels: 1,
    frames: 100_000,
    sampleRate: 48000,
    runFrames: 30_000,
    async *piecesFrom(from) {
      events.push(`start ${from}`);
      try {
        for (let start = from - 100; start < last; start += 1000) {
          const channelData = [new Float32Array(1000).map((_, i) => start + i)];
          yield await Promise.resolve({ start, channelData });
        }
      } finally {
        events.push(`end ${from}`);
      }
    },
  });
  const sampleAt = async (position: number) => {
    const [block, out] = [await sound.decode(position), new Float32Array(1)];
    block.copy(0, position - block.start, out);
    return out[0];
  };
  return { sound, events, sampleAt };
}

afterEach(() => void vi.useRealTimers());

it('starts one codec for each run, though two playheads take turns', async () => {
  const { sound, events, sampleAt } = counting();
  for (let at = 0; at < 35_000; at += 4000) {
    expect([await sampleAt(at), await sampleAt(60_000 + at / 2)]).toEqual([at, 60_000 + at / 2]);
  }
  await sound.close?.();
  expect(events.join()).toBe('start 0,start 60000,end 0,start 30000,end 30000,end 60000');
});

it('ends a codec that rests, and goes on where it was', async () => {
  vi.useFakeTimers();
  const { events, sampleAt } = counting();
  await sampleAt(0);
  await vi.runAllTimersAsync();
  expect(await sampleAt(9000)).toBe(9000);
  expect(events).toEqual(['start 0', 'end 0', 'start 0']);
});

it('forgives a sound that ends a little early, and reports one that ends much too early', async () => {
  expect(await counting(99_000).sampleAt(99_999)).toBe(0);
  const { events, sampleAt } = counting(61_000);
  for (const at of [61_000, 62_000, 80_000])
    await expect(sampleAt(at)).rejects.toThrow('cannot be');
  expect(events).toEqual(['start 60000', 'end 60000']);
});
