import { afterEach, describe, expect, it, vi } from 'vitest';
import { eachInSlices } from './slices.js';

let now = 0;

/** Runs jobs whose items each take 0.2 ms, and gives what was visited in each turn of the loop. */
async function turnsOf(...jobs: Iterable<string>[]): Promise<string[]> {
  now += 1000;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const turns = [''];
  const mark = (): void => {
    turns.push('');
    next = setImmediate(mark);
  };
  let next = setImmediate(mark);
  const visit = (item: string): void => {
    turns[turns.length - 1] += item;
    now += 0.2;
  };
  await Promise.all(jobs.map((items) => eachInSlices(items, visit)));
  clearImmediate(next);
  return turns;
}

afterEach(() => vi.restoreAllMocks());

describe('work in slices', () => {
  it('starts in a turn of its own, and gives way whenever its time is spent', async () => {
    expect(await turnsOf('abcdefg')).toEqual(['', 'abc', 'def', 'g']);
  });

  it('gives two jobs a turn each, and never both the same one', async () => {
    expect(await turnsOf('abcdef', 'ABCDEF')).toEqual(['', 'abc', 'ABC', 'def', 'DEF']);
  });
});
