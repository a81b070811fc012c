import { expect, it } from 'vitest';
import { lineThrough, nodesOf, Points } from './points.js';
import { evenlyPaced, simplified } from './stroke.js';

const pathOf = (...points) => new Points({ trajectories: [{ points }] }, 0);
const at = (index: number, key: string) => ['trajectories', 0, 'points', index, key];

it('moves one point, though the next takes its coordinates from it', () => {
  const path = pathOf(
    { time: 0, x: -1000, y: 1000 },
    { time: '2 s', x: 1000 },
    { time: 5, z: 400 },
  );
  expect(path.nodes[2]).toMatchObject({ time: 5, x: 1, y: 1, z: 0.4 });
  expect(path.move(new Map([[1, { x: 1, y: 0.5, z: 0 }]]))).toEqual([
    { set: at(1, 'y'), value: 500 },
    { set: at(2, 'y'), value: 1000 },
  ]);
});

it('hands the keys of a removed point to the next', () => {
  const path = pathOf({ time: 0, x: 5, y: 6, level: -3 }, { time: 1, x: 7 });
  expect(path.remove(0)).toEqual([
    { set: at(1, 'y'), value: 6 },
    { set: at(1, 'level'), value: -3 },
    { remove: ['trajectories', 0, 'points', 0] },
  ]);
});

it('keeps a polar path polar, with its whole turns, and draws it as an arc', () => {
  const points = [{ azimuth: 0 }, { time: 4, azimuth: 720 }];
  expect(pathOf(...points).move(new Map([[1, { x: -1, y: 0, z: 0 }]]))).toEqual([
    { set: at(1, 'azimuth'), value: 810 },
  ]);
  expect(pathOf(...points).addAfter(0)).toMatchObject([{ value: { time: 2, azimuth: 360 } }]);
  const line = lineThrough(nodesOf({ points }).map(({ lanes }) => lanes));
  expect(Math.min(...line.map(({ y }) => y))).toBeCloseTo(-1);
});

it('keeps the pause in a recording, and leaves it out of a drawing', () => {
  const stroke = Array.from({ length: 151 }, (_, i) => {
    const time = i / 50;
    return { time, x: Math.min(time, 1) + Math.max(0, time - 2), y: 0, z: 0 };
  });
  expect(simplified(stroke).map(({ time }) => time)).toEqual([0, 1, 2, 3]);
  const drawn = simplified(evenlyPaced(stroke));
  expect(drawn.map(({ x }) => x)).toEqual([0, 2]);
  expect(drawn[1].time).toBeCloseTo(2, 1);
});
