import fs from 'node:fs';
import { createLayout, positionAt, toPolar, type DelayPanner } from 'periphon/sdk';
import { describe, expect, it } from 'vitest';
import { buildPatch } from '../../../test/support/patch.js';
import { RATE, rms, ROOT } from '../../../test/support/show.js';
import plugin from './index.js';
import { arrayOf } from './speaker-array.js';

type Point = number[];

const layoutAt = (points: Point[], more = {}) =>
  createLayout({ speakers: points.map(([x, y]) => ({ ...toPolar({ x, y, z: 0 }), ...more })) });
const row = (y: number, count = 16) =>
  Array.from({ length: count }, (_, i) => [(i - (count - 1) / 2) / 2, y]);
const box = [...row(4), ...row(-4), ...[4, -4].flatMap((x) => row(x).map(([a, b]) => [b, a]))];

async function build(points: Point[], ...messages: string[]) {
  const layout = layoutAt(points);
  const { built } = await buildPatch(plugin, 'panner.wfs', { layout, messages });
  const { delayed: panner } = built as { delayed: DelayPanner };
  const at = (x: number, y: number) => {
    const { azimuth, distance } = toPolar({ x, y, z: 0 });
    const [gains, delays] = [new Float32Array(points.length), new Float32Array(points.length)];
    const place = positionAt(azimuth, 0, distance / layout.radius);
    panner.gains({ ...place, index: 0, spread: 0, coord: undefined }, gains, delays);
    return { gains: [...gains], delays: [...delays] };
  };
  return { panner, at };
}

const range = (values: number[]) => Math.max(...values) - Math.min(...values);
const dB = (gain: number) => 20 * Math.log10(Math.abs(gain));

describe('wave field synthesis', () => {
  const reference = JSON.parse(fs.readFileSync(`${ROOT}/test/fixtures/wfs.json`, 'utf8'));

  it('agrees with sfs-python on point, focused and plane sources', async () => {
    expect.assertions(30);
    for (const { x, xref, cases } of reference.arrays) {
      const fromListener = ([a, b]: Point) => [a - xref[0], b - xref[1]];
      for (const { kind, xs, n, delays, weights, active } of cases) {
        const wave = kind === 'plane_25d' ? 'plane' : 'point';
        const { at } = await build(x.map(fromListener), 'taper 0', `wave ${wave}`);
        const [across, along] = xs ? fromListener(xs) : [-n[0], -n[1]];
        const ours = at(across, along);
        // A plane wave leaves a speaker that it grazes in the selection, at no weight.
        const sounds = weights.map((one: number, i: number) => active[i] && Math.abs(one) > 1e-9);
        const heard = (values: number[]) => values.filter((_, i) => sounds[i]);
        expect(ours.gains.map((gain) => gain > 1e-5)).toEqual(sounds);
        expect(range(heard(ours.gains.map((gain, i) => dB(gain / weights[i]))))).toBeLessThan(0.01);
        expect(range(heard(ours.delays.map((one, i) => one - delays[i]))) * RATE).toBeLessThan(
          0.01,
        );
      }
    }
  });

  it.each([
    ['a row', row(5)],
    ['a box', box],
  ])('has no hole and no jump as a source crosses %s', async (_, points) => {
    const { at } = await build(points);
    for (const x of [0, 0.25, 2.9, 6]) {
      const path = Array.from({ length: 4000 }, (_, i) => at(x, 6 - i / 1000).gains);
      const steps = path.slice(1).flatMap((gains, i) => gains.map((one, s) => one - path[i][s]));
      expect(range(path.map((gains) => Math.hypot(...gains)))).toBeLessThan(1e-5);
      expect(steps.reduce((most, step) => Math.max(most, Math.abs(step)))).toBeLessThan(0.015);
    }
  });

  it('fades the ends of a row, and leaves its middle alone', async () => {
    const [flat, tapered] = await Promise.all([
      build(row(5), 'taper 0'),
      build(row(5), 'taper 0.5'),
    ]);
    const ratios = tapered.at(0, 50).gains.map((gain, i) => gain / flat.at(0, 50).gains[i]);
    expect(dB(ratios[0] / ratios[7])).toBeLessThan(-15);
    expect(dB(ratios[4] / ratios[7])).toBeCloseTo(0, 3);
  });

  it('rises by 3 dB an octave up to where the array aliases', async () => {
    const levelOf = async (hz: number, y: number, ...messages: string[]) => {
      const { panner, at } = await build(row(5), ...messages);
      const tone = Float32Array.from({ length: 9600 }, (_, i) =>
        Math.sin((2 * Math.PI * hz * i) / RATE),
      );
      at(0.25, y);
      panner.filter!(0, tone);
      return dB(rms(tone.subarray(4800)) * Math.SQRT2);
    };
    expect(Math.abs((await levelOf(400, 9)) - (await levelOf(100, 9)) - 6)).toBeLessThan(1);
    expect(await levelOf(8000, 9)).toBeCloseTo(0, 1);
    expect(await levelOf(100, 9, 'prefilter 0')).toBeCloseTo(0, 2);
    expect(await levelOf(100, 5)).toBeCloseTo(0, 2);
  });

  it('has a speaker face square to its row, or the listener, unless the layout says', () => {
    const normals = (points: Point[], more = {}) =>
      arrayOf(layoutAt(points, more)).map(({ normalX, normalY }) =>
        [normalX, normalY].map((one) => Math.round(100 * one) / 100 + 0),
      );
    expect(new Set(normals(box).map(String))).toEqual(new Set(['0,-1', '0,1', '-1,0', '1,0']));
    expect(normals([[3, 4], [-3, 4], [0, -5]])[0]).toEqual([-0.6, -0.8]); // prettier-ignore
    expect(normals(row(5), { facing: 90 })[0]).toEqual([-1, 0]);
  });
});
