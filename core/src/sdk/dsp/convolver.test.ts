import { describe, expect, it } from 'vitest';
import { noise } from '../../../../test/support/blocks.js';
import { largestDifference } from '../../../../test/support/sound.js';
import { Convolver, Fft } from '../index.js';

describe('the FFT', () => {
  it.each([16, 64, 512])('of %d points equals the plain sum, and is undone', (size) => {
    const fft = new Fft(size);
    const [re, im] = [noise(1, 3), noise(1, 5)].map((one) => one.slice(0, size));
    fft.real.set(re);
    fft.imaginary.set(im);
    fft.forward();
    const turned = (a: Float32Array, b: Float32Array, sign: number) =>
      a.map((_, k) =>
        a.reduce((sum, x, i) => {
          const angle = (2 * Math.PI * i * k) / size;
          return sum + x * Math.cos(angle) + sign * b[i] * Math.sin(angle);
        }, 0),
      );
    expect(largestDifference(fft.real, turned(re, im, 1))).toBeLessThan(1e-4);
    expect(largestDifference(fft.imaginary, turned(im, re, -1))).toBeLessThan(1e-4);
    fft.inverse();
    expect(largestDifference(fft.real, re) + largestDifference(fft.imaginary, im)).toBeLessThan(
      1e-5,
    );
  });

  it('refuses any other size', () => {
    expect(() => new Fft(100)).toThrow('power of two');
  });
});

describe('the convolver', () => {
  const routes = [
    { input: 0, output: 0, response: 0 },
    { input: 1, output: 0, response: 1 },
    { input: 1, output: 1, response: 0 },
  ];

  it.each([
    [1, 64],
    [2049, 23],
    [16385, 64],
    [30000, 200],
  ])('equals a direct one for %d taps in calls of %d, through long silences', (length, size) => {
    const responses = [noise(1, 7).slice(0, length), noise(1, 9).slice(0, Math.ceil(length / 2))];
    const total = 3 * length + 24_000;
    const inputs = [new Float32Array(total), new Float32Array(total)];
    inputs[0].set(noise(0.001, 11));
    for (const at of [5, 511, 4096, 4200, total - length - 9]) inputs[1][at] = 1;
    const direct = [new Float32Array(total), new Float32Array(total)];
    for (const { input, output, response } of routes)
      inputs[input].forEach((x, at) => {
        if (x !== 0) responses[response].forEach((tap, k) => (direct[output][at + k] += x * tap));
      });

    const convolver = new Convolver({ responses, routes });
    convolver.process([noise(0.2), noise(0.2)], [noise(0.2), noise(0.2)], 9001);
    convolver.reset();
    const outputs = direct.map(() => new Float32Array(total));
    for (let at = 0; at < total; at += size) {
      const part = (all: Float32Array) => all.subarray(at, at + size);
      convolver.process(inputs.map(part), outputs.map(part), Math.min(size, total - at));
    }
    outputs.forEach((output, c) => expect(largestDifference(output, direct[c])).toBeLessThan(2e-5));
  });
});
