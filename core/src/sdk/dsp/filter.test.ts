import { describe, expect, it } from 'vitest';
import { largestStep, RATE, rms } from '../../../../test/support/show.js';
import { Delay } from './delay.js';
import { Filter } from './filter.js';

const tone = (hz: number, frames = 19200) =>
  Float32Array.from({ length: frames }, (_, i) => Math.sin((2 * Math.PI * hz * i) / RATE));

function run(
  processor: Filter | Delay,
  samples: Float32Array,
  atBlock: (block: number) => void = () => {},
) {
  for (let at = 0; at < samples.length; at += 64) {
    atBlock(at / 64);
    const block = samples.subarray(at, at + 64);
    processor.process(block, block, 64, 960);
  }
  return samples;
}

function filterOf(type: string, gain = 0) {
  const filter = Object.assign(new Filter(RATE), {
    type: type,
    frequency: 1000,
    gain,
  });
  filter.design();
  return filter;
}

describe('a filter', () => {
  it.each([
    ['peak', 9, { 20: 0, 1000: 9, 20000: 0 }],
    ['lowshelf', -12, { 20: -12, 1000: -6, 20000: 0 }],
    ['highshelf', 12, { 20: 0, 1000: 6, 20000: 12 }],
    ['lowpass', 0, { 20: 0, 1000: -3.01 }],
    ['highpass', 0, { 100: -40, 1000: -3.01, 20000: 0 }],
    ['bandpass', 0, { 1000: 0, 100: -17 }],
    ['notch', 0, { 20: 0, 20000: 0 }],
    ['allpass', 0, { 20: 0, 1000: 0, 20000: 0 }],
  ])('has the response of a %s', (type, gain, levels) => {
    for (const [hz, level] of Object.entries(levels)) {
      const heard = run(filterOf(type, gain), tone(Number(hz))).subarray(9600);
      expect(20 * Math.log10(rms(heard) * Math.SQRT2)).toBeCloseTo(level, 1);
    }
  });

  it('changes its type without a click', () => {
    const filter = filterOf('peak');
    const heard = run(
      filter,
      tone(50),
      (block) => block === 101 && Object.assign(filter, { type: 'highpass' }).design(960),
    );
    expect(largestStep(heard)).toBeLessThan(1.5 * largestStep(tone(50)));
    expect(rms(heard.subarray(9600))).toBeLessThan(0.01);
  });

  it.each([0.1, 0.7, 30])('has died away by the end of its tail, at a Q of %s', (q) => {
    const filter = Object.assign(filterOf('bandpass'), { q });
    filter.design();
    const heard = run(filter, new Float32Array(RATE).fill(1, 0, 1));
    expect(rms(heard.subarray(filter.tail, filter.tail + 100))).toBeLessThan(1e-7);
    expect(rms(heard.subarray(filter.tail / 4, filter.tail / 2))).toBeGreaterThan(1e-7);
  });

  it('decays to true silence, never through denormals', () => {
    const heard = run(
      filterOf('lowpass'),
      Float32Array.from({ length: 9600 }, (_, i) => Number(i === 0)),
    );
    expect(heard.every((x) => x === 0 || Math.abs(x) > 1.2e-38)).toBe(true);
    expect(heard.at(-1)).toBe(0);
  });
});

describe('a delay', () => {
  it('changes its length with neither a click nor a gap, from none too', () => {
    const delay = new Delay(9600, 0);
    const heard = run(
      delay,
      tone(50, 48000),
      (block) => (delay.wanted = block < 100 ? 0 : block < 400 ? 4900 : 100),
    );
    expect(largestStep(heard)).toBeLessThan(1.2 * largestStep(tone(50)));
    for (let at = 0; at < heard.length; at += 960)
      expect(rms(heard.subarray(at, at + 960))).toBeGreaterThan(0.6);
    expect(heard.subarray(20000, 21000)).toEqual(tone(50).subarray(15100, 16100));
  });
});
