import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { buildPanner } from '../../../test/support/patch.js';
import { anyRig, AWKWARD_RIGS, degreesFrom, directions } from '../../../test/support/rigs.js';
import {
  expectGains,
  largestJump,
  power,
  resultant,
  type Rig,
} from '../../../test/support/rigs.js';
import plugin from './index.js';

const build = (layout: string | Rig) => buildPanner(plugin, 'panner.3d.vbap', { layout });

async function expectSoundSpread(rig: Rig) {
  const { at } = await build(rig);
  const faults = directions(45).filter((place) => {
    const all = [0.01, 0.3, 0.8, 1].map((spread) => at(...place, { spread }));
    const unit = all.every((gains) => Math.abs(power(gains) - 1) < 1e-5 && Math.min(...gains) >= 0);
    return !unit || Math.min(...all[3]) < 0.5 / Math.sqrt(rig.length);
  });
  expect(faults).toEqual([]);
  const paths = [
    (t: number) => at(361 * t, 0, { spread: 0.6 }),
    (t: number) => at(20, 361 * t, { spread: 0.85 }),
    (t: number) => at(-100, 10, { spread: t }),
    (t: number) => at(t < 0.5 ? 70 : -110, 0, { distance: Math.abs(2 * t - 1) }),
  ];
  for (const path of paths) expect(largestJump(path, 30)).toBeLessThan(0.011);
}

describe('spread has unit power, no jump, and at 1 reaches every speaker', () => {
  it.each(Object.entries(AWKWARD_RIGS))('on %s', (_, rig) => expectSoundSpread(rig));

  it('on any generated rig', () =>
    fc.assert(fc.asyncProperty(anyRig, expectSoundSpread), { seed: 1, numRuns: 40 }));
});

it.each(['ring 16', '7.1.4'])('widens a source steadily and in place on %s', async (preset) => {
  const { at, layout } = await build(preset);
  const vectors = [0, 0.1, 0.3, 0.5, 0.7, 0.9].map((spread) =>
    resultant(layout, at(90, 0, { spread }), 2),
  );
  const lengths = vectors.map(({ x, y, z }) => Math.hypot(x, y, z));
  for (let i = 1; i < lengths.length; i++) expect(lengths[i]).toBeLessThan(lengths[i - 1]);
  expect(degreesFrom(vectors[3], 90)).toBeLessThan(10);
});

it('plays a source at the origin from every speaker alike', async () => {
  expectGains((await build('quad')).at(0, 0, { distance: 0 }), [0.5, 0.5, 0.5, 0.5]);
});

it('ignores distance elsewhere', async () => {
  const { at } = await build('7.1.4');
  for (const distance of [0.1, 0.5, 40]) expect(at(50, 20, { distance })).toEqual(at(50, 20));
});

it('draws a source out into a belt or a column, at unit power and with no jump', async () => {
  const { at, layout } = await build('22.2');
  const sounding = (gains: number[]) => layout.speakers.filter((_, i) => gains[i] > 1e-6);
  const belt = sounding(at(10, 0, { spread: 1, verticalSpread: 0 }));
  expect(belt.map(({ elevation }) => elevation)).toEqual(Array(10).fill(0));
  const column = sounding(at(0, 0, { spread: 0, verticalSpread: 1 }));
  expect(column.map(({ name }) => name)).toEqual(['FC', 'TpFC', 'TpC', 'BtFC']);
  const paths = [
    (t: number) => at(30, 20, { spread: 0.5, verticalSpread: t }),
    (t: number) => at(30, 20, { spread: t, verticalSpread: 0.9 }),
    (t: number) => at(361 * t, 10, { spread: 0.6, verticalSpread: 0.1 }),
    (t: number) => at(20, 361 * t, { spread: 0.1, verticalSpread: 0.8 }),
    (t: number) => at(t < 0.5 ? 70 : -110, 0, { distance: Math.abs(2 * t - 1), verticalSpread: 1 }),
  ];
  for (const path of paths) {
    expect(largestJump(path, 30)).toBeLessThan(0.011);
    expect(power(path(0.37))).toBeCloseTo(1, 5);
  }
});
