import { expect, it } from 'vitest';
import { JsonList, JsonMap, parseJson } from './json-pieces.js';

it('reads back what was written in pieces, infinities and all', () => {
  const items = Array.from({ length: 2000 }, (_, i) => [`Flüstern 🎭 ${i}`, { value: -Infinity }]);
  const list = new JsonList();
  for (const item of items) list.add(item);
  const inner = new JsonMap({ none: new JsonList(), 'a "key"': Infinity });
  const pieces = new JsonMap({ left: undefined, list, inner, last: null }).finish();
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(10_000);
  expect(parseJson(Buffer.concat(pieces).toString())).toEqual({
    list: items,
    inner: { none: [], 'a "key"': Infinity },
    last: null,
  });
});
