import fc from 'fast-check';
import { createLayout, speakerMesh, toVector } from 'periphon/sdk';
import { assertConforms } from 'periphon/testing';
import { describe, expect, it } from 'vitest';
import { buildPanner, buildTransform, type PatchOptions } from '../../../test/support/patch.js';
import { anyRig, AWKWARD_RIGS, degreesFrom, directions } from '../../../test/support/rigs.js';
import { expectGains, largestJump, power, resultant } from '../../../test/support/rigs.js';
import { ring, type Rig } from '../../../test/support/rigs.js';
import plugin from './index.js';

const build = (line: string, options?: PatchOptions) => buildPanner(plugin, line, options);
const decibels = (gains: number[]) => 10 * Math.log10(power(gains));
const DOME: Rig = [...ring(12), ...ring(8, 30), ...ring(4, 60), [0, 90]];
const speakersOf = (rig: Rig) => rig.map(([azimuth, elevation]) => ({ azimuth, elevation }));

it('passes the conformance kit', () =>
  assertConforms(new URL('..', import.meta.url), { layouts: ['stereo', '5.1', 'ring 8', 'dome'] }));

describe('panner.ambisonic', () => {
  const expectEvenLoudness = async (rig: Rig, order: number) => {
    const { at } = await build(`panner.ambisonic ${order}`, { layout: rig });
    const levels = directions(20).flatMap((place) =>
      [0, 0.4].map((spread) => decibels(at(...place, { spread }))),
    );
    expect(Math.max(...levels.map(Math.abs))).toBeLessThan(0.75);
  };

  it.each(Object.entries(AWKWARD_RIGS))('is as loud in every direction on %s', (_, rig) =>
    expectEvenLoudness(rig, 3),
  );

  it('is as loud in every direction on any generated rig', () => {
    const property = fc.asyncProperty(anyRig, fc.integer({ min: 1, max: 5 }), expectEvenLoudness);
    return fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it.each([3, 7])('places sources on a dome at order %i', async (order) => {
    const { at, layout } = await build(`panner.ambisonic ${order}`, { layout: DOME });
    const mesh = speakerMesh(layout);
    const errors = directions(15)
      .filter((place) => mesh.covers(toVector(...place)))
      .map((place) => degreesFrom(resultant(layout, at(...place), 2), ...place));
    expect(Math.max(...errors)).toBeLessThan(8);
  });

  it('gives an even ring the textbook max-rE decoder, on 2N + 1 channels', async () => {
    const { at, layout, panner } = await build('panner.ambisonic 3 8');
    const { x, y } = resultant(layout, at(17), 2);
    expect(panner.matrix?.inputs).toBe(7);
    expect(Math.hypot(x, y)).toBeCloseTo(Math.cos(Math.PI / 8), 5);
    expect(degreesFrom({ x, y, z: 0 }, 17)).toBeLessThan(0.001);
  });

  it('has no side lobes with in-phase weights, and the sharpest peak with none', async () => {
    const [inphase, basic] = await Promise.all(
      ['inphase', 'basic'].map((name) =>
        build('panner.ambisonic 3 7', { messages: [`weights ${name}`] }),
      ),
    );
    expect(Math.min(...inphase.at(17))).toBeGreaterThanOrEqual(0);
    expectGains(basic.at(0), [1, 0, 0, 0, 0, 0, 0]);
  });

  it('uses every speaker at full spread, overhead on a ring, and at the origin', async () => {
    const { at } = await build('panner.ambisonic 1', { layout: 'quad' });
    for (const gains of [at(30, 0, { spread: 1 }), at(30, 90), at(30, 0, { distance: 0 })]) {
      expectGains(gains, [0.5, 0.5, 0.5, 0.5]);
    }
    expect(largestJump((t) => at(20, 361 * t))).toBeLessThan(0.011);
  });

  it('fades toward an imaginary point with no downmix only on request', async () => {
    const nadir = { azimuth: 0, elevation: -90, role: 'imaginary', downmix: 0 } as const;
    const layout = createLayout({ speakers: [...speakersOf(DOME), nadir] });
    const folded = await build('panner.ambisonic 3', { layout });
    const faded = await build('panner.ambisonic 3', { layout, messages: ['downmix 1'] });
    expect(Math.abs(decibels(folded.at(0, -90)))).toBeLessThan(0.5);
    expect(Math.abs(decibels(faded.at(0, 0)))).toBeLessThan(0.5);
    expect(decibels(faded.at(0, -90))).toBeLessThan(-20);
  });

  it.each([
    ['panner.ambisonic', /order is missing/],
    ['panner.ambisonic 8', /order cannot be 8/],
    ['panner.ambisonic 3', /does not know how many speakers/],
    ['panner.ambisonic.encode 2.5', /order cannot be 2.5/],
  ])('refuses "%s"', (line, error) => expect(build(line)).rejects.toThrow(error));
});

describe('panner.ambisonic.encode', () => {
  it('keeps W at 1 under spread, and leaves nothing else at full spread', async () => {
    const { at } = await build('panner.ambisonic.encode 1', { layout: 'ring 8' });
    expectGains(at(90), [1, 1, 0, 0]);
    expectGains(at(90, 0, { spread: 1 }), [1, 0, 0, 0]);
  });
});

describe('ambisonic.decode', () => {
  const decoder = (order: number, options: PatchOptions) =>
    buildTransform(plugin, `ambisonic.decode ${order}`, { inputs: (order + 1) ** 2, ...options });

  it.each([
    ['5.1', 3],
    ['ring 16', 7],
    ['7.1.4', 4],
  ])('after the encoder, sounds like panner.ambisonic on %s', async (layout, order) => {
    const encoder = await build(`panner.ambisonic.encode ${order}`);
    const both = await build(`panner.ambisonic ${order}`, { layout });
    const { play } = await decoder(order, { layout });
    for (const azimuth of [0, 50, -127]) {
      const lastFrame = play(encoder.at(azimuth), 100).map((samples) => samples[99]);
      expectGains(lastFrame, both.at(azimuth), 1e-5);
    }
  });

  const rows = [
    { channel: 3, gains: [0.5, -0.5, 0, 0.125] },
    { channel: 1, gains: [0.5, 0.5, 0, 0] },
  ];
  const layout = createLayout({
    speakers: [30, 0, -30].map((azimuth) => ({ azimuth })),
    decoder: { order: 1, rows },
  });
  const messages = ['decoder file'];

  it.each([1, 2])("uses the layout file's matrix on request, at order %i", async (order) => {
    const { play } = await decoder(order, { layout, messages });
    const input = Array.from({ length: (order + 1) ** 2 }, (_, i) => i + 1);
    expect(play(input).map(([first]) => first)).toEqual([1.5, 0, 0]);
    const { at } = await build(`panner.ambisonic ${order}`, { layout, messages });
    expectGains(at(0), [0.5, 0, 0.625]);
  });

  it('refuses that request when the layout has no matrix', () =>
    expect(decoder(1, { layout: 'quad', messages })).rejects.toThrow(/has no decoder matrix/));

  it('refuses input of another order', () =>
    expect(decoder(3, { layout: 'quad', inputs: 4 })).rejects.toThrow(/16 inputs, but 4/));
});
