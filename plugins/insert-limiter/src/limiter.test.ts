import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { randomNumbers } from '../../../test/support/engine.js';
import { largestStep, peak, RATE } from '../../../test/support/show.js';
import { Limiter } from './limiter.js';

/** The limiter's output, without its block of latency. */
function limit(channels: Float32Array[], ceiling: number) {
  const limiter = new Limiter(channels.length, RATE, { ceiling });
  limiter.reset();
  const { length } = channels[0];
  const fed = channels.map((channel) => Float32Array.from([...channel, ...new Array(64).fill(0)]));
  const limited = channels.map(() => new Float32Array(length + 64));
  for (let at = 0; at <= length; at += 64) {
    const [inputs, outputs] = [fed, limited].map((all) =>
      all.map((one) => one.subarray(at, at + 64)),
    );
    limiter.process(inputs, outputs, { modulationOut: new Float32Array(2) } as never);
  }
  return limited.map((channel) => channel.subarray(64));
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
        expect(peak(channel)).toBeLessThanOrEqual(10 ** (level / 20));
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
