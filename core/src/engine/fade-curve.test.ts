import { describe, expect, it } from 'vitest';
import { BLOCK_FRAMES, CURVES, dbToGain, type Curve, type Fade } from '../sdk/index.js';
import { SEQUENCE } from './command-queue.js';
import { Field, Op } from './commands.js';
import { shapeOf, valueAt } from './fade-curve.js';
import { Lanes } from './lanes.js';
import type { BlockTime } from './time.js';

const END = 100 * BLOCK_FRAMES;
const fade = (curve: Curve, from: number, to: number, level = true): Fade => {
  return { from, to, start: 0, end: END, curve, level };
};

describe('the curves of a fade', () => {
  it.each([
    ['s', -6.02, -16.69],
    ['power', -3.01, -8.34],
    ['linear', -6.02, -12.04],
    ['db', -45, -67.5],
  ] as const)('%s comes in by way of %d dB at half time', (curve, half, quarter) => {
    const levels = [0, END / 4, END / 2, END].map((at) => valueAt(fade(curve, -Infinity, 0), at));
    expect(levels).toEqual([-Infinity, expect.closeTo(quarter, 1), expect.closeTo(half, 1), 0]);
  });

  it.each([
    ['power', 2],
    ['s', 1],
    ['linear', 1],
  ] as const)('%s makes an even crossfade of amplitudes to the power %d', (curve, power) => {
    for (let frame = 0; frame <= END; frame += 500) {
      const both = [fade(curve, 0, -Infinity), fade(curve, -Infinity, 0)];
      const [out, into] = both.map((one) => dbToGain(valueAt(one, frame)) ** power);
      expect(out + into).toBeCloseTo(1, 9);
    }
  });

  it('eases what is no level under s, and takes it straight under the rest', () => {
    const values = CURVES.map((curve) => valueAt(fade(curve, 0, 100, false), END / 4));
    expect(values).toEqual([expect.closeTo(14.64, 1), 25, 25, 25]);
  });

  it.each(CURVES)('%s is one record, which the engine follows as the host does', (curve) => {
    const [lanes, out] = [new Lanes(1, [0]), fade(curve, -3, -Infinity)];
    const record = new Float64Array(SEQUENCE + 1);
    record[Field.op] = Op.fade;
    record.set([out.from, out.to, out.start, out.end, shapeOf(out)], Field.from);
    lanes.apply(record, { frame: 0 } as BlockTime);
    for (let frame = 0; frame <= END; frame += BLOCK_FRAMES) {
      lanes.advance({ frame } as BlockTime);
      expect(lanes.values[0]).toBe(valueAt(out, frame + BLOCK_FRAMES));
    }
  });
});
