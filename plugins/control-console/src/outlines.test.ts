import { expect, it } from 'vitest';
import { Outlines } from './outlines.js';

it('gives each outline in its turn, and again only when it changes or is watched anew', () => {
  const xs = new Map([...'abcde'].map((source) => [source, 1 / 3]));
  const outlines = new Outlines({ outline: (source) => [{ x: xs.get(source)!, y: 0, z: 0 }] });
  const next = () => outlines.changed().map(({ source, path }) => `${source} ${path[0].x}`);
  outlines.watch([...xs.keys()]);
  expect(next()).toEqual(['a 0.3333', 'b 0.3333', 'c 0.3333', 'd 0.3333']);
  xs.set('b', 1);
  expect(next()).toEqual(['e 0.3333', 'b 1']);
  expect(next()).toEqual([]);
  outlines.watch(['a']);
  outlines.watch(['a', 'b']);
  expect(next()).toEqual(['b 1']);
});

it('has empty outlines where there are no cues', () => {
  const outlines = new Outlines(undefined);
  outlines.watch(['a']);
  expect(outlines.changed()).toEqual([{ source: 'a', path: [] }]);
});
