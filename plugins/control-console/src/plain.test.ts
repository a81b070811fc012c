import fc from 'fast-check';
import { expect, it } from 'vitest';
import { deltaOf, withDelta, type Plain } from './plain.js';

const sent = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;

it('turns any version of a file into any other', () => {
  const plain = fc.jsonValue({ maxDepth: 3 }).map((value) => sent(value) as Plain);
  const lists = fc.array(fc.nat(2)).map((cues) => ({ cues }));
  const version = fc.oneof(plain, lists);
  fc.assert(
    fc.property(version, version, (before, after) => {
      expect(withDelta(before, sent(deltaOf(before, after)))).toEqual(after);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('sends only the cue that changed, and leaves the others the same objects', () => {
  const cues = Array.from({ length: 2000 }, (_, id) => ({ id }));
  const after = { version: 1, cues: cues.map((cue) => (cue.id === 700 ? { id: 0.5 } : cue)) };
  const delta = deltaOf({ version: 1, cues }, after);
  expect(delta).toEqual({
    keys: [['version'], ['cues', { from: 700, drop: 1, items: [{ id: 0.5 }] }]],
  });
  expect((withDelta({ version: 1, cues }, delta) as typeof after).cues[1999]).toBe(cues[1999]);
});
