import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { positionAt } from '../sdk/index.js';
import { Place } from './place.js';

const AXES = ['x', 'y', 'z'] as const;

describe('a place', () => {
  it('agrees with plain trigonometry at any angle, and back again', () => {
    const place = new Place(0);
    const angle = fc.double({ min: -1000, max: 1000, noNaN: true });
    const property = fc.property(angle, angle, (azimuth, elevation) => {
      Object.assign(place, { azimuth, elevation, distance: 2 }).fromPolar();
      const plain = positionAt(azimuth, elevation, 2);
      for (const axis of AXES) expect(place[axis]).toBeCloseTo(plain[axis], 12);
      expect(Math.abs(place.azimuth) <= 180 && Math.abs(place.elevation) <= 90).toBe(true);
      place.fromCartesian();
      place.fromPolar();
      for (const axis of AXES) expect(place[axis]).toBeCloseTo(plain[axis], 9);
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  it('is exact at the quarter turns, and faces front at the origin', () => {
    const place = new Place(0);
    Object.assign(place, { azimuth: 90 }).fromPolar();
    expect([place.x, place.y + 0, place.z + 0]).toEqual([-1, 0, 0]);
    Object.assign(place, { x: 0, y: 0, z: 0 }).fromCartesian();
    expect({ ...place.direction }).toEqual({ x: 0, y: 1, z: 0 });
  });

  it('glides from 179 to -179 by the back', () => {
    const [place, target] = [179, -179].map((azimuth) => Object.assign(new Place(0), { azimuth }));
    place.approach(target, 2);
    expect(place.azimuth).toBe(180);
  });
});
