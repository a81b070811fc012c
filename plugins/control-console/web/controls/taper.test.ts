import { expect, it } from 'vitest';
import { fromTravel, LEVEL, nudge, toTravel } from './taper.js';

const FREQUENCY = { min: 20, max: 20_000, default: 1000, midpoint: 1000 };
const ORDER = { min: 1, max: 7, default: 3, interval: 1 };
const RANGES = [LEVEL, FREQUENCY, ORDER, { min: 0, max: 0.001, default: 0 }];

it.each(RANGES)('reaches both ends of $min to $max, by hand and by key', (range) => {
  expect([fromTravel(range, 0), fromTravel(range, 1)]).toEqual([range.min, range.max]);
  let value = range.min;
  for (let i = 0; i < 200; i++) value = nudge(range, value, 1);
  expect(value).toBe(range.max);
  for (let i = 0; i < 200; i++) value = nudge(range, value, -1);
  expect(value).toBe(range.min);
});

it('puts the midpoint in the middle', () => {
  expect(toTravel(FREQUENCY, 1000)).toBeCloseTo(0.5);
  expect(fromTravel(FREQUENCY, 0.5)).toBe(1000);
});

it('keeps to the interval, and steps a level by a decibel', () => {
  expect(fromTravel(ORDER, 0.4)).toBe(3);
  expect(nudge({ min: 0, max: 1, default: 0, interval: 0.1 }, 0.2, 1)).toBe(0.3);
  expect(nudge(LEVEL, -6.5, -1)).toBe(-7.5);
});

it('keeps fractions near the bottom of a wide range', () => {
  expect(fromTravel({ min: 0, max: 1024, default: 2 }, 0.0025)).toBe(2.56);
});

it('stands still on a range with no width', () => {
  const range = { min: 2, max: 2, default: 2 };
  expect([toTravel(range, 2), fromTravel(range, 0.7), nudge(range, 2, 1)]).toEqual([0, 2, 2]);
});
