import { describe, expect, it } from 'vitest';
import type { Modulator } from '../sdk/index.js';
import { between, Modulation } from './modulation.js';

/** At 100 frames a second. */
const valuesOf = (modulator: Modulator, frames: number[], release?: number, start = 0) =>
  frames.map((frame) => {
    const modulation = Object.assign(new Modulation({ modulator, start, release }, 100), { frame });
    modulation.evaluate();
    return Number(modulation.value.toFixed(9)) + 0;
  });

const lfo = (shape: string, more = {}) =>
  ({
    kind: 'lfo',
    shape,
    hz: 1,
    min: -1,
    max: 1,
    phase: 0,
    width: 0.3,
    seed: 1,
    ...more,
  }) as Modulator;

describe('modulators', () => {
  it.each([
    ['sine', [0, 1, 0, -1, 0]],
    ['triangle', [0, 1, 0, -1, 0]],
    ['saw', [-1, -0.5, 0, 0.5, -1]],
    ['square', [1, 1, -1, -1, 1]],
    ['pulse', [1, 1, -1, -1, 1]],
  ])('a %s runs through its cycle', (shape, values) => {
    expect(valuesOf(lfo(shape), [0, 25, 50, 75, 100])).toEqual(values);
  });

  it('counts phase in cycles, and a pulse has a width', () => {
    expect(valuesOf(lfo('saw', { phase: 0.25 }), [0])).toEqual([-0.5]);
    expect(valuesOf(lfo('pulse'), [29, 31])).toEqual([1, -1]);
  });

  it('gives the same noise for the same seed, within range', () => {
    const frames = Array.from({ length: 200 }, (_, i) => 37 * i);
    const noise = valuesOf(lfo('noise'), frames);
    expect(valuesOf(lfo('noise'), frames)).toEqual(noise);
    expect(valuesOf(lfo('noise', { seed: 2 }), frames)).not.toEqual(noise);
    expect([Math.min(...noise) >= -1, Math.max(...noise) <= 1, Math.max(...noise) > 0.8]).toEqual([
      true,
      true,
      true,
    ]);
  });

  it('runs an envelope, releases from wherever it is, and rests until its gate opens', () => {
    const envelope: Modulator = {
      kind: 'envelope',
      attack: 1,
      decay: 1,
      sustain: 0.5,
      release: 2,
      min: 0,
      max: 1,
    };
    expect(valuesOf(envelope, [0, 50, 100, 150, 300, 500, 600, 700], 400)).toEqual([
      0, 0.5, 1, 0.75, 0.5, 0.25, 0, 0,
    ]);
    expect(valuesOf(envelope, [40, 140], 40)).toEqual([0.4, 0.2]);
    expect(valuesOf(envelope, [0, 1e9], undefined, Infinity)).toEqual([0, 0]);
  });

  it('fades to and from silence by way of -90 dB', () => {
    expect([0, 0.5, 1].map((share) => between(0, -Infinity, share))).toEqual([0, -45, -Infinity]);
    expect(between(-Infinity, -Infinity, 0.5)).toBeLessThan(-200);
  });
});
