import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { inArena, randomNumbers } from '../../../test/support/engine.js';
import { Bus } from './arena.js';
import { Mixer } from './mixer.js';

const rig = (sources: number, channels: number) =>
  inArena((arena) => {
    const [input, output] = [new Bus(arena, sources), new Bus(arena, channels)];
    const mixer = new Mixer(
      arena,
      input.buffers.map((_, s) => input.at(s)),
      output,
    );
    input.buffers.forEach((_, s) => mixer.setAudible(s, true));
    const aim = (source: number, gains: ArrayLike<number>) => {
      mixer.fresh[source].set(gains);
      mixer.commit(source);
    };
    const block = () => (output.clear(), mixer.process());
    return { arena, input, output, mixer, aim, block };
  });

describe('the SIMD mixer', () => {
  it('agrees with a plain loop, sparse and dense, at any size', () => {
    const sizes = [fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 140 })] as const;
    const density = fc.constantFrom(0.05, 0.3, 0.6, 1);
    const property = fc.property(
      ...sizes,
      density,
      fc.integer(),
      (sources, channels, share, seed) => {
        const random = randomNumbers(seed);
        const { input, output, aim, block } = rig(sources, channels);
        const row = () =>
          Float32Array.from({ length: channels }, () =>
            Math.abs(random()) < share ? random() : 0,
          );
        let before: Float32Array[] = [];
        for (let turn = 0; turn < 5; turn++) {
          input.samples.forEach((_, i) => (input.samples[i] = random()));
          const now = input.buffers.map((_, s) =>
            turn > 0 && random() < -0.5 ? before[s] : row(),
          );
          now.forEach((gains, s) => gains !== before[s] && aim(s, gains));
          const from = turn === 0 ? now : before;
          expect(block()).toBe(true);
          let worst = 0;
          output.buffers.forEach((buffer, c) =>
            buffer.forEach((sample, i) => {
              const gain = (s: number) => from[s][c] + ((now[s][c] - from[s][c]) * i) / 64;
              const plain = input.buffers.reduce((sum, signal, s) => sum + signal[i] * gain(s), 0);
              worst = Math.max(worst, Math.abs(sample - plain));
            }),
          );
          expect(worst).toBeLessThan(2e-5);
          before = now;
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('spreads a glide evenly, and lands exactly', () => {
    const { input, output, mixer, aim, block } = rig(1, 2);
    input.samples.fill(1);
    aim(0, [1, 0]);
    block();
    aim(0, [0, 1]);
    mixer.commit(0, 4);
    const starts = [0, 1, 2, 3, 4].map(() => (block(), output.buffers[1][0]));
    expect(starts).toEqual([0, 0.25, 0.5, 0.75, 1]);
    expect([...output.buffers[0]]).toEqual(new Array(64).fill(0));
  });

  it.each([NaN, Infinity, -1e30])('holds the last good gains when given %s', (wild) => {
    const { input, output, aim, block } = rig(1, 6);
    input.samples.fill(1);
    aim(0, [0.5, 0, 0, 0, 0, 0.25]);
    block();
    aim(0, [1, 0, 0, 0, 0, wild]);
    expect(block()).toBe(false);
    expect(output.buffers.map((buffer) => buffer[63])).toEqual([0.5, 0, 0, 0, 0, 0.25]);
    aim(0, [0, 1]);
    expect(block()).toBe(true);
  });

  it('brings a source that was silent back at its new gains', () => {
    const { input, output, mixer, aim, block } = rig(1, 2);
    input.samples.fill(1);
    aim(0, [1, 0]);
    block();
    mixer.setAudible(0, false);
    block();
    expect(output.samples.every((sample) => sample === 0)).toBe(true);
    mixer.setAudible(0, true);
    aim(0, [0, 1]);
    block();
    expect(output.buffers.map((buffer) => buffer[0])).toEqual([0, 1]);
  });

  it('multiplies by a matrix as a plain loop does', () => {
    const { arena, input, output } = rig(9, 5);
    const random = randomNumbers(7);
    const matrix = arena.floats(45);
    for (const values of [matrix, input.samples]) values.forEach((_, i) => (values[i] = random()));
    arena.kernels.multiply(input.address, 9, output.address, 5, matrix.byteOffset);
    output.buffers.forEach((buffer, row) =>
      buffer.forEach((sample, i) =>
        expect(sample).toBeCloseTo(
          input.buffers.reduce((sum, signal, c) => sum + signal[i] * matrix[9 * row + c], 0),
          5,
        ),
      ),
    );
  });
});
