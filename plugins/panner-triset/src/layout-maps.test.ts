import fc from 'fast-check';
import { createLayout, presetLayout, toPolar, wrapDegrees } from 'periphon/sdk';
import { describe, expect, it } from 'vitest';
import { apart, build, gainsOf, power } from '../../../test/support/triset.js';

const ring = (count: number, elevation = 0, distance = 1) =>
  Array.from({ length: count }, (_, i) => ({ azimuth: (360 * i) / count, elevation, distance }));
const grid = (z: number, wobble = 0) =>
  [-2, -1, 0, 1, 2].flatMap((x) =>
    [-1, 0, 1].map((y) => toPolar({ x, y: y * (1.5 - wobble * (2 - Math.abs(x))), z })),
  );
const ROUND = {
  ...Object.fromEntries(
    ['quad', '5.1', '7.1', '7.1.4', 'ring 3', 'ring 8', 'ring 31'].map((name) => [
      name,
      presetLayout(name)!,
    ]),
  ),
  dome: createLayout({ speakers: [...ring(8), ...ring(4, 45), ...ring(1, 90)] }),
  cube: createLayout({ speakers: [...ring(4, 35), ...ring(4, -35)] }),
  'two rings': createLayout({ speakers: [...ring(8, 0, 2), ...ring(8, 0, 1)] }),
};
const RIGS = {
  ...ROUND,
  ...Object.fromEntries(['stereo', 'ring 1', 'ring 2'].map((name) => [name, presetLayout(name)!])),
  'high dome': createLayout({ speakers: [...ring(6, 13), ...ring(3, 60)] }),
  row: createLayout({ speakers: [-2, -1, 0, 1, 2].map((x) => toPolar({ x, y: 3, z: 0 })) }),
  ceiling: createLayout({ speakers: grid(1) }),
  'uneven floor': createLayout({ speakers: grid(0, 0.002) }),
};

describe.each(Object.entries(RIGS))('the map of the layout %s', (_, layout) => {
  const { speakers } = layout;
  const angle = (limit: number) => fc.integer({ min: -limit, max: limit });
  const places = fc.tuple(
    angle(180),
    angle(90),
    fc.nat(30).map((n) => n / 10),
  );

  it('keeps full power everywhere, and mirrors left and right', async () => {
    const { aed } = await build([], layout);
    const mirrors = speakers.map((a) =>
      speakers.findIndex((b) => Math.hypot(a.x + b.x, a.y - b.y, a.z - b.z) < 1e-6),
    );
    const property = fc.property(places, ([azimuth, elevation, distance]) => {
      const [gains, mirrored] = [azimuth, -azimuth].map((side) => aed(side, elevation, distance));
      expect(power(gains)).toBeCloseTo(1, 4);
      expect(
        apart(
          gains,
          mirrors.map((i) => mirrored[i]),
        ),
      ).toBeLessThan(1e-3);
    });
    fc.assert(property, { seed: 4, numRuns: 200 });
  });

  it('sounds from a speaker alone when the source is on it', async () => {
    const { aed } = await build([], layout);
    speakers.forEach(({ azimuth, elevation, distance }, i) => {
      expect(aed(azimuth, elevation, distance)).toEqual(speakers.map((_, j) => Number(i === j)));
    });
  });

  it('never jumps, round the room, overhead or through the listener', async () => {
    const { aed } = await build([], layout);
    const paths = [
      (t: number) => aed(360 * t, 0, 1.2),
      (t: number) => aed(20, 360 * t),
      (t: number) => aed(t < 0.5 ? 10 : -170, 0, Math.abs(4 * t - 2)),
    ];
    for (const path of paths) {
      const steps = Array.from({ length: 2000 }, (_, i) =>
        path(i / 2000).map((gain) => gain * gain),
      );
      expect(Math.max(...steps.slice(1).map((powers, i) => apart(powers, steps[i])))).toBeLessThan(
        0.06,
      );
    }
  });
});

it.each(Object.entries(ROUND))(
  "points the sound of %s in the source's direction, near or far",
  async (_, layout) => {
    const { speakers } = layout;
    const { aed } = await build([], layout);
    for (const distance of [0.3, 1, 5]) {
      for (let azimuth = -175; azimuth < 180; azimuth += 25) {
        const gains = aed(azimuth, 0, distance);
        const along = (axis: 'x' | 'y') =>
          speakers.reduce((sum, speaker, i) => sum + gains[i] ** 2 * speaker[axis], 0);
        expect(
          Math.abs(wrapDegrees(toPolar({ x: along('x'), y: along('y'), z: 0 }).azimuth - azimuth)),
        ).toBeLessThan(5);
      }
    }
  },
);

it('shares a source at the centre of a ring evenly, and one on an edge between its two ends', async () => {
  const { at } = await build([], presetLayout('quad'));
  expect(at(0, 0)).toEqual(gainsOf(0.25, 0.25, 0.25, 0.25));
  expect(at(0, 1000 * Math.SQRT1_2)).toEqual(gainsOf(0.5, 0.5, 0, 0));
});

it('takes a number of outputs in place of a layout, and says so when it has neither', async () => {
  expect((await build([], undefined, { args: [4] })).aed(-90)).toEqual([0, 1, 0, 0]);
  await expect(build([])).rejects.toThrow('how many speakers');
});
