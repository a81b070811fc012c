import { expect, it } from 'vitest';
import { followPlace, type Place } from './follow-place.js';

const WHOLE = [10, 20, 30, 40];
const AFTER_30 = { active: 2, deck: 3 };

function through(place: Place, ...lists: number[][]) {
  return lists.slice(1).reduce((at, ids, i) => followPlace(at, lists[i], ids), place);
}

it('follows its cues through an edit', () => {
  expect(through(AFTER_30, WHOLE, [5, ...WHOLE])).toEqual({ active: 3, deck: 4 });
  expect(through(AFTER_30, WHOLE, [10, 20, 40])).toEqual({ active: -1, deck: 2 });
});

it('finds its place again once a list that was cut short is whole', () => {
  expect(through(AFTER_30, WHOLE, [], [10], WHOLE)).toEqual(AFTER_30);
  expect(through(AFTER_30, [10], WHOLE)).toEqual(AFTER_30);
});
