import fc from 'fast-check';
import { createLayout, dot, toVector, type Layout, type Vector } from 'periphon/sdk';
import { expect } from 'vitest';

/** Azimuth and elevation of each speaker. */
export type Rig = readonly (readonly [number, number])[];

export const ring = (count: number, elevation = 0, first = 0): Rig =>
  Array.from({ length: count }, (_, i) => [first + (360 * i) / count, elevation]);

export const flat = (...azimuths: number[]): Rig => azimuths.map((azimuth) => [azimuth, 0]);

/** Each speaker, and its mirror image unless it is its own. */
export const mirrored = (rig: Rig): Rig =>
  rig.flatMap(([azimuth, elevation]): Rig => {
    const central = azimuth % 180 === 0 || Math.abs(elevation) === 90;
    return [[azimuth, elevation], ...(central ? [] : [[-azimuth, elevation] as const])];
  });

export const layoutOf = (rig: Rig) =>
  createLayout({ speakers: rig.map(([azimuth, elevation]) => ({ azimuth, elevation })) });

/** The rig as a layout file. */
export const layoutFile = (rig: Rig) =>
  JSON.stringify({ speakers: rig.map(([azimuth, elevation]) => ({ azimuth, elevation })) });

/** All are left-right symmetric. */
export const AWKWARD_RIGS: Record<string, Rig> = {
  'one speaker': [[0, 20]],
  'a stereo pair': flat(30, -30),
  'a raised pair': mirrored([[30, 20]]),
  'a pair facing each other': flat(90, -90),
  'a column': [...flat(0), [0, 45]],
  'the two poles': [...ring(1, 90), ...ring(1, -90)],
  'a flat ring': ring(8),
  'a ring flat only to rounding': ring(8).map(([azimuth], i) => [azimuth, i % 2 ? -2.5e-6 : 0]),
  'a zigzag ring': ring(12).map(([azimuth], i) => [azimuth, i % 2 ? 8 : -8]),
  'a raised ring': ring(8, 25),
  'an arch': [...mirrored([...flat(90), [90, 45]]), [0, 90]],
  'a dome that starts at 13 degrees': [...ring(8, 13), ...ring(4, 50), [0, 90]],
  'a frontal wall': mirrored([0, 20, 40].flatMap((a): Rig => [-10, 10, 30].map((e) => [a, e]))),
  'a cube': [...ring(4, 35.26, 45), ...ring(4, -35.26, 45)],
  'four rear speakers in one plane': mirrored([...flat(0, 30, 110), [90, 60]]),
  'no rear floor speakers': mirrored([...flat(0, 30, 90), [45, 45], [135, 45]]),
  '161 speakers': [...[0, 15, 30, 45, 60].flatMap((up) => ring(32, up)), [0, 90]],
};

/** Coarse steps make speakers share planes, circles and spots, which is where hulls go wrong. */
export const anyRig: fc.Arbitrary<Rig> = fc
  .record({
    step: fc.constantFrom(0.37, 1, 15, 45),
    wide: fc.constantFrom(45, 100, 180),
    heights: fc.constantFrom([0, 0], [-4, 4], [0, 45], [0, 90], [13, 60], [-90, 90]),
  })
  .chain(({ step, wide, heights }) => {
    const within = (min: number, max: number) =>
      fc.integer({ min: Math.trunc(min / step), max: Math.trunc(max / step) }).map((n) => n * step);
    const speaker = fc.tuple(within(-wide, wide), within(heights[0], heights[1]));
    return fc.array(speaker, { minLength: 1, maxLength: 24 });
  });

/** Azimuth and elevation, all over the sphere and poles included. */
export function directions(step: number) {
  const range = (from: number, to: number) =>
    Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);
  return range(-90, 90).flatMap((up) => range(-180, 180).map((azimuth) => [azimuth, up] as const));
}

export const power = (gains: ArrayLike<number>) =>
  Array.from(gains).reduce((sum, gain) => sum + gain * gain, 0);

export const largestDifference = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  a.length === b.length ? Math.max(...Array.from(a, (gain, i) => Math.abs(gain - b[i]))) : Infinity;

/** The speakers' directions summed by gain (the velocity vector), or by its square (energy). */
export function resultant({ speakers }: Layout, gains: ArrayLike<number>, exponent: 1 | 2): Vector {
  const along = (axis: keyof Vector) =>
    speakers.reduce((sum, { direction }, i) => sum + direction[axis] * gains[i] ** exponent, 0);
  return { x: along('x'), y: along('y'), z: along('z') };
}

export function degreesFrom(vector: Vector, azimuth: number, elevation = 0) {
  const cosine = dot(vector, toVector(azimuth, elevation)) / Math.sqrt(dot(vector, vector));
  return (Math.acos(Math.min(cosine, 1)) * 180) / Math.PI;
}

/** The largest step along a path from 0 to 1 that halving does not shrink. A slope leaves none. */
export function largestJump(gainsAt: (t: number) => ArrayLike<number>, steps = 90) {
  let largest = 0;
  for (let step = 0; step < steps; step++) {
    let [from, to] = [step / steps, (step + 1) / steps];
    const size = (a: number, b: number) => largestDifference(gainsAt(a), gainsAt(b));
    while (to - from > 1e-9 && size(from, to) > 0.01) {
      const middle = (from + to) / 2;
      [from, to] = size(from, middle) > size(middle, to) ? [from, middle] : [middle, to];
    }
    largest = Math.max(largest, size(from, to));
  }
  return largest;
}

export function expectGains(actual: ArrayLike<number>, wanted: ArrayLike<number>, within = 1e-6) {
  const detail = `[${Array.from(actual)}] against [${Array.from(wanted)}]`;
  expect(largestDifference(actual, wanted), detail).toBeLessThanOrEqual(within);
}

export const loudest = (gains: readonly number[]) => gains.indexOf(Math.max(...gains));
