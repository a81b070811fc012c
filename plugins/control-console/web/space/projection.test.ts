import { toVector } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { ABOVE, Projection, SIDE } from './projection.js';

const SIZE = { width: 500, height: 300 };

it('draws the front at the top and azimuth 90 on the left', () => {
  const view = new Projection(ABOVE, SIZE, [], 1);
  expect(view.spot(toVector(0, 0)).top).toBeLessThan(view.origin.top);
  expect(view.spot(toVector(90, 0)).left).toBeLessThan(view.origin.left);
});

it.each([ABOVE, SIDE])('fits a lopsided rig into the $across $up view', (plane) => {
  const rig = [
    { x: 3, y: -2, z: 1.5 },
    { x: -1, y: 0.5, z: -2 },
  ];
  const view = new Projection(plane, SIZE, rig, 1);
  for (const speaker of rig) expect(view.inView(view.spot(speaker))).toEqual(view.spot(speaker));
});

it('keeps the axis that a view does not show', () => {
  const view = new Projection(SIDE, SIZE, [], 1);
  const moved = view.moved({ x: 0.7, y: 1, z: 1 }, view.origin);
  expect(moved).toEqual({ x: 0.7, y: 0, z: 0 });
});
