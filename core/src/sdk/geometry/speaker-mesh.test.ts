import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  anyRig,
  AWKWARD_RIGS,
  degreesFrom,
  directions,
  flat,
} from '../../../../test/support/rigs.js';
import {
  largestDifference,
  largestJump,
  layoutOf,
  mirrored,
} from '../../../../test/support/rigs.js';
import { expectGains, power, resultant, ring, type Rig } from '../../../../test/support/rigs.js';
import { createLayout, dot, speakerMesh, toVector, type Layout } from '../index.js';

const RUNS = { seed: 1, numRuns: 60 };

function panner(layout: Layout) {
  const mesh = speakerMesh(layout);
  const at = (azimuth: number, elevation = 0, hint?: number) => {
    const gains = new Float32Array(layout.speakers.length);
    mesh.pan(toVector(azimuth, elevation), gains, hint);
    return gains;
  };
  return { mesh, at };
}

function expectNoHoles(rig: Rig) {
  const layout = layoutOf(rig);
  const { mesh, at } = panner(layout);
  const distinct = mesh.points.filter(({ virtual }) => !virtual).length === rig.length;
  expect(mesh.triangles).toHaveLength(2 * mesh.points.length - 4);
  const faults = directions(15).filter(([azimuth, elevation]) => {
    const gains = at(azimuth, elevation);
    const exact = !mesh.flat && distinct && mesh.covers(toVector(azimuth, elevation));
    const astray = exact && degreesFrom(resultant(layout, gains, 1), azimuth, elevation) > 0.01;
    return astray || !(Math.abs(power(gains) - 1) < 1e-5) || gains.some((gain) => gain < 0);
  });
  expect(faults).toEqual([]);
  for (const up of [0, 31, -50])
    expect(largestJump((t) => at(361 * t, up), 40)).toBeLessThan(0.011);
  expect(largestJump((t) => at(20, 361 * t), 40)).toBeLessThan(0.011);
}

function expectSymmetry(rig: Rig) {
  const layout = layoutOf(rig);
  const { at } = panner(layout);
  const twins = rig.map(([azimuth, up]) =>
    layout.speakers.findIndex(({ direction }) => dot(direction, toVector(-azimuth, up)) > 1 - 1e-9),
  );
  const lopsided = directions(13).filter(([azimuth, elevation]) => {
    const other = at(-azimuth, elevation);
    return (
      largestDifference(
        at(azimuth, elevation),
        twins.map((twin) => other[twin]),
      ) > 1e-4
    );
  });
  expect(lopsided).toEqual([]);
}

describe.each(Object.entries(AWKWARD_RIGS))('%s', (_, rig) => {
  it('has unit power, the right direction and no jump anywhere', () => expectNoHoles(rig));
  it('treats left and right alike', () => expectSymmetry(rig));
  it('plays a source on a speaker from that speaker alone', () => {
    const { at } = panner(layoutOf(rig));
    const sounding = rig.map((place) => [...at(...place).entries()].filter(([, gain]) => gain));
    expect(sounding).toEqual(rig.map((_, i) => [[i, 1]]));
  });
});

describe('any generated rig', () => {
  it('has unit power, the right direction and no jump anywhere', () => {
    fc.assert(fc.property(anyRig, expectNoHoles), RUNS);
  });

  it('treats left and right alike when it is symmetric', () => {
    fc.assert(fc.property(anyRig.map(mirrored), expectSymmetry), RUNS);
  });

  it('gives the same gains wherever the search starts', () => {
    const check = (rig: Rig) => {
      const { at } = panner(layoutOf(rig));
      for (const [azimuth, elevation] of directions(45)) {
        at(azimuth + 170, -elevation, 7);
        expect(at(azimuth, elevation, 7)).toEqual(at(azimuth, elevation, 0));
      }
    };
    fc.assert(fc.property(anyRig, check), RUNS);
  });
});

describe('outside the rig', () => {
  it('keeps a raised source on the pair below it, and uses the whole ring overhead', () => {
    const { at } = panner(layoutOf(ring(8)));
    expectGains(at(20, 40), at(20, 0));
    expectGains(at(20, 90), new Array(8).fill(8 ** -0.5));
  });

  it('folds a source under a dome straight up onto its lowest ring', () => {
    const { mesh, at } = panner(layoutOf(AWKWARD_RIGS['a dome that starts at 13 degrees']));
    expect(mesh.covers(toVector(45, 0))).toBe(false);
    expect([...at(45, -20)]).toEqual([0, 1, ...new Array(11).fill(0)]);
  });

  it("keeps a source above a wall on the top row's nearest speaker", () => {
    const rig = AWKWARD_RIGS['a frontal wall'];
    const { at } = panner(layoutOf(rig));
    const middle = rig.findIndex(([azimuth, elevation]) => azimuth === 0 && elevation === 30);
    expect([31, 35, 45].map((elevation) => at(0, elevation)[middle])).toEqual([1, 1, 1]);
  });

  it('holds a source beside a stereo pair on the nearer speaker', () => {
    const { mesh, at } = panner(layoutOf(flat(30, -30)));
    expect([29, 31].map((azimuth) => mesh.covers(toVector(azimuth, 0)))).toEqual([true, false]);
    expect([...at(90), ...at(-100)]).toEqual([1, 0, 0, 1]);
  });
});

describe('virtual points', () => {
  it('puts one at the centre of each face of a cube, and none is a gap', () => {
    const { mesh, at } = panner(layoutOf(AWKWARD_RIGS['a cube']));
    expect(mesh.points.filter(({ virtual }) => virtual).map(({ gap }) => gap)).toEqual(
      new Array(6).fill(false),
    );
    expectGains(at(0), [0.5, 0, 0, 0.5, 0.5, 0, 0, 0.5]);
  });

  it("uses a layout's imaginary points, among the speakers and outside them", () => {
    const imaginary = [
      { azimuth: 10, elevation: 70 },
      { azimuth: 0, elevation: -80, downmix: 0 },
      { azimuth: 0, elevation: 0 },
    ].map((point) => ({ ...point, role: 'imaginary' as const }));
    const real = [...ring(6), ...ring(4, 40)].map(([azimuth, elevation]) => ({
      azimuth,
      elevation,
    }));
    const layout = createLayout({ speakers: [...real, ...imaginary] });
    const { mesh, at } = panner(layout);
    expect(mesh.points.slice(10, 12)).toMatchObject([{ gap: false }, { gap: true }]);
    expect(degreesFrom(mesh.points[10], 10, 70)).toBeLessThan(0.001);
    expect(degreesFrom(resultant(layout, at(30, 65), 1), 30, 65)).toBeLessThan(0.01);
    expect(power(at(0, -80))).toBeCloseTo(1, 5);
  });
});

it('shares a direction between two speakers that stand one behind the other', () => {
  const speakers = [0, 120, -120, 0].map((azimuth, i) => ({ azimuth, distance: 2 + i }));
  const { mesh, at } = panner(createLayout({ speakers }));
  expect(mesh.points[0].speakers).toEqual([0, 3]);
  expectGains(at(0), [Math.SQRT1_2, 0, 0, Math.SQRT1_2]);
});

it('keeps every speaker of the largest ring apart', () => {
  const { at } = panner(layoutOf(ring(1024)));
  expect(at((360 * 700) / 1024)[700]).toBe(1);
});
