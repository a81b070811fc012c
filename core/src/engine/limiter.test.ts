import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { blockTime, inArena, randomNumbers } from '../../../test/support/engine.js';
import { largestStep, peak, RATE } from '../../../test/support/show.js';
import { Bus } from './arena.js';
import { Limiter } from './limiter.js';

/** The limiter's own output, without its block of delay and without the final clamp. */
function limit(channels: Float32Array[], level: number) {
  return inArena((arena) => {
    const input = new Bus(arena, channels.length);
    const limiter = new Limiter(arena, input, level, RATE);
    const limited = channels.map(({ length }) => new Float32Array(length + 64));
    for (const time = blockTime(); time.frame <= channels[0].length; time.step()) {
      input.clear();
      channels.forEach((channel, c) =>
        input.buffers[c].set(channel.subarray(time.frame, time.frame + 64)),
      );
      limiter.process(time);
      limited.forEach((channel, c) => channel.set(limiter.output.buffers[c], time.frame));
    }
    return limited.map((channel) => channel.subarray(64));
  });
}

const signal = (frames: number, sample: (i: number) => number) =>
  Float32Array.from({ length: frames }, (_, i) => sample(i));

describe('the limiter', () => {
  it('holds its ceiling against bursts of any size', () => {
    const property = fc.property(fc.integer(), fc.integer({ min: -24, max: 24 }), (seed, level) => {
      const random = randomNumbers(seed);
      const bursts = [0, 1, 2].map(() =>
        signal(6400, () => random() * (random() > 0.99 ? 300 : 0.3)),
      );
      for (const channel of limit(bursts, level))
        expect(peak(channel)).toBeLessThan(10 ** (level / 20) * 1.00001);
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });

  it('leaves a signal at or below the ceiling bit for bit', () => {
    const random = randomNumbers(3);
    const quiet = [signal(6400, random), signal(6400, () => 1)];
    expect(limit(quiet, 0)).toEqual(quiet);
  });

  it('turns every channel down alike, smoothly, and then lets go completely', () => {
    const loud = signal(2 * RATE, (i) => (i > 4800 && i < 9600 ? 4 : 0.5));
    const [, bystander] = limit([loud, signal(2 * RATE, () => 0.1)], 0);
    expect(bystander[7000]).toBeCloseTo(0.025, 6);
    expect(largestStep(bystander)).toBeLessThan(0.1 / 64);
    expect(bystander.at(-1)).toBe(Math.fround(0.1));
  });

  it('does not ripple on a low tone', () => {
    const tone = signal(RATE, (i) => 2 * Math.sin((2 * Math.PI * 30 * i) / RATE));
    const gain = limit([tone, signal(RATE, () => 0.1)], 0)[1].subarray(RATE / 2, RATE - 640);
    expect(Math.max(...gain) - Math.min(...gain)).toBeLessThan(1e-4);
  });
});
