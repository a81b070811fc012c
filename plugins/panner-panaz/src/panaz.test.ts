import fc from 'fast-check';
import { assertConforms } from 'periphon/testing';
import { describe, expect, it } from 'vitest';
import { buildPanner, type PatchOptions } from '../../../test/support/patch.js';
import { anyRig, AWKWARD_RIGS, directions, expectGains, flat } from '../../../test/support/rigs.js';
import { largestJump, loudest, power, ring, type Rig } from '../../../test/support/rigs.js';
import plugin from './index.js';

const build = (args: string, options?: PatchOptions) =>
  buildPanner(plugin, `panner.panaz ${args}`, options);
const HALF = Math.SQRT1_2;

it('passes the conformance kit', () => assertConforms(new URL('..', import.meta.url)));

describe('without a layout', () => {
  it('puts the first speaker left of the front, and tells the host', async () => {
    const { atCoord, layout } = await build('4');
    expectGains(atCoord(0), [HALF, HALF, 0, 0]);
    expect(layout.speakers.map(({ azimuth }) => azimuth)).toEqual([45, -45, -135, 135]);
  });

  it('leaks nothing into the neighbours of a speaker', async () => {
    expect((await build('4')).atCoord(0.25)).toEqual([0, 1, 0, 0]);
  });

  it('follows orientation and level', async () => {
    const { at, layout } = await build('4', { messages: ['orientation 0', 'level 0.5'] });
    expect(at(90)).toEqual([0, 0, 0, 0.5]);
    expect(layout.speakers[3].azimuth).toBe(90);
  });

  it('starts sources at pos', async () => {
    const { panner } = await build('4', { messages: ['pos 2.5'] });
    expect(panner.home).toMatchObject({ azimuth: -90, elevation: 0, distance: 1 });
  });

  it('is silent at width 0, and refuses less', async () => {
    const { at } = await build('4', { messages: ['width 0'] });
    expect([45, 0, 180].map((azimuth) => power(at(azimuth)))).toEqual([0, 0, 0]);
    await expect(build('4', { messages: ['width -0.05'] })).rejects.toThrow(/width cannot be/);
  });

  it('refuses a coordinate that is not one number', async () => {
    const { atCoord } = await build('4');
    expect(() => atCoord('left')).toThrow(/pos cannot be "left"/);
    expect(() => atCoord(0, 1)).toThrow(/not expected/);
  });
});

describe('with a layout', () => {
  it.each<[string, Rig]>([
    ['an uneven ring', flat(30, -30, 0, 110, -110)],
    ['an anticlockwise ring', ring(8)],
    ['a dome', [...ring(8), ...ring(6, 35, 10), ...ring(3, 65), [0, 90]]],
    ['a cube', AWKWARD_RIGS['a cube']],
  ])('plays a source on a speaker of %s from that speaker', async (_, rig) => {
    const { at } = await build('', { layout: rig });
    rig.forEach((place, i) =>
      expectGains(
        at(...place),
        rig.map((_, j) => Number(i === j)),
      ),
    );
  });

  it("interpolates between the speakers' real angles", async () => {
    const { at, atCoord } = await build('', { layout: '5.1' });
    expectGains(at(70), [HALF, 0, 0, HALF, 0]);
    expect(loudest(atCoord(110 / 180))).toBe(4);
  });

  it('gives a raw position the same gains as it has without one', async () => {
    const messages = ['width 6.5', 'orientation 0'];
    const [bare, laid] = await Promise.all([
      build('5', { messages }),
      build('5', { messages, layout: 'ring 5' }),
    ]);
    for (const pos of [-0.93, 0.11, 3.4]) expectGains(laid.atCoord(pos), bare.atCoord(pos));
  });

  it('ignores orientation, and says so', async () => {
    const { at, warnings } = await build('', { layout: 'ring 4', messages: ['orientation 1'] });
    expect(at(0)).toEqual([1, 0, 0, 0]);
    expect(warnings).toEqual([expect.stringContaining('ignores orientation')]);
  });

  it('does not pull a high source behind the listener to height speakers in front', async () => {
    const { at } = await build('', { layout: [...ring(4), [30, 45], [-30, 45]] });
    expect(loudest(at(180, 45))).toBe(2);
  });

  const expectNoHoles = async (rig: Rig, width: number) => {
    const { at } = await build('', { layout: rig, messages: [`width ${width}`] });
    const faults = directions(30).filter((place) =>
      [0, 0.5].some((spread) => !(Math.abs(power(at(...place, { spread })) - width / 2) < 1e-5)),
    );
    expect(faults).toEqual([]);
    expect(largestJump((t) => at(361 * t, 10), 30)).toBeLessThan(0.011);
    expect(largestJump((t) => at(20, 361 * t), 30)).toBeLessThan(0.011);
  };

  it.each(Object.entries(AWKWARD_RIGS))('has steady power and no jump on %s', (_, rig) =>
    expectNoHoles(rig, 2),
  );

  it('has steady power and no jump on any generated rig, at any whole width', () => {
    const property = fc.asyncProperty(anyRig, fc.integer({ min: 2, max: 6 }), expectNoHoles);
    return fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
