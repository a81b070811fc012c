import { expect, it } from 'vitest';
import { lengthOf, locate } from './laps.js';

const RUN = { start: 1, loopStart: 2, loopEnd: 4, end: 5, laps: 3, rate: 2 };

it('counts the laps and the rate into a length, and an endless loop once', () => {
  expect([RUN, { ...RUN, laps: Infinity }].map(lengthOf)).toEqual([4, 2]);
});

it.each([
  [0, undefined],
  [0.25, { position: 1.5, lap: 1 }],
  [1.5, { position: 2, lap: 2 }],
  [3, { position: 3, lap: 3 }],
  [3.75, { position: 4.5, lap: 3 }],
  [4, undefined],
])('finds the place after %d s', (elapsed, place) => expect(locate(RUN, elapsed)).toEqual(place));
