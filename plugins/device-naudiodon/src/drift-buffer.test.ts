import { expect, it } from 'vitest';
import { DriftBuffer } from './drift-buffer.js';

const [RATE, FRAMES] = [8000, 64];
const STEP = (2 * Math.PI) / 40;

/** Carries a sine from a clock that runs `speed` times as fast, unless it is held up. */
function carry(speed: number, seconds: number, isHeld?: (time: number) => boolean) {
  const buffer = new DriftBuffer({ channels: 2, frames: FRAMES, sampleRate: RATE, reserve: 256 });
  const [block, heard] = [new Float32Array(2 * FRAMES), new Float32Array(seconds * RATE)];
  let [made, leak] = [0, 0];
  for (let now = 0; now < heard.length; now += FRAMES) {
    while (!isHeld?.(now / RATE) && made + FRAMES <= now * speed) {
      for (let i = 0; i < FRAMES; i++) block[2 * i] = Math.sin(STEP * made++);
      buffer.push(block);
    }
    buffer.pull(block);
    for (let i = 0; i < FRAMES; i++) {
      heard[now + i] = block[2 * i];
      leak = Math.max(leak, Math.abs(block[2 * i + 1]));
    }
  }
  return { buffer, heard, leak };
}

const largest = (samples: Float32Array, measure: (i: number) => number) =>
  samples.reduce((most, _, i) => (i < 2 ? most : Math.max(most, Math.abs(measure(i)))), 0);

it.each([0.9995, 1.0005])('follows a clock at %f of its own, and keeps its delay', (speed) => {
  const { buffer, heard, leak } = carry(speed, 60);
  expect([buffer.glitches, leak]).toEqual([0, 0]);
  // Left alone, it would be 240 frames out by now.
  expect(Math.abs(buffer.level - 288)).toBeLessThan(FRAMES);
  // Any three samples of a sine obey this, and a dropped or repeated one does not.
  const tone = heard.subarray(RATE);
  const flaw = (i: number) => tone[i] - 2 * Math.cos(STEP) * tone[i - 1] + tone[i - 2];
  expect(largest(tone, flaw)).toBeLessThan(2e-4);
  expect(largest(tone, (i) => tone[i])).toBeCloseTo(1, 3);
});

it('fades out when it runs dry, and comes back without the backlog', () => {
  const { buffer, heard } = carry(1, 4, (time) => time > 1 && time < 2);
  expect(buffer.glitches).toBe(1);
  expect(heard.subarray(1.5 * RATE, 2 * RATE).every((sample) => sample === 0)).toBe(true);
  expect(largest(heard, (i) => heard[i] - heard[i - 1])).toBeLessThan(1.2 * STEP);
  expect(Math.max(...heard.subarray(-RATE))).toBeCloseTo(1, 2);
  expect(buffer.level).toBeLessThan(512);
});
