import fc from 'fast-check';
import { expect, it } from 'vitest';
import { polarToRoom, roomToPolar } from './room.js';

const near = (value: number) => expect.closeTo(value, 3);

it.each([
  [
    [0, 1, 0],
    [0, 0, 1],
  ],
  [
    [-1, 1, 0],
    [30, 0, 1],
  ],
  [
    [1, 1, 1],
    [-30, 30, 1],
  ],
  [
    [-0.5, -0.5, -0.5],
    [110, -30, 0.5],
  ],
  [
    [1, 0, 0],
    [-70, 0, 1],
  ],
  [
    [0, -1, 0],
    [180, 0, 1],
  ],
  [
    [0, 0, 1],
    [0, 90, 1],
  ],
  [
    [0, 0, 0],
    [0, 0, 0],
  ],
])('puts the place %j of the room at %j', ([x, y, z], polar) => {
  expect(Object.values(roomToPolar({ x, y, z }))).toEqual(polar.map(near));
});

it('gives any place back', () => {
  const axis = fc.integer({ min: -20, max: 20 }).map((step) => step / 20);
  const property = fc.property(axis, axis, axis, (x, y, z) => {
    expect(Object.values(polarToRoom(roomToPolar({ x, y, z })))).toEqual([x, y, z].map(near));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
