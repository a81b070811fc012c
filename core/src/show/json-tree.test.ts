import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LIMITS, type Origin } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import { parseJsonTree } from './json-tree.js';
import { parseYamlTree } from './yaml-tree.js';

const fromJson = (text: string, maxValues = 1000) =>
  parseJsonTree(
    text,
    (line): Origin => ({ file: 'f', line, text: text.split('\n')[line - 1].slice(0, 200) }),
    maxValues,
  );

/** A comment at the end keeps a file from being JSON. */
const fromYaml = (text: string) => parseYamlTree(`${text}\n# YAML`, 'f', new Problems());

test('makes the tree that the YAML reader makes, line numbers included', () => {
  let compared = 0;
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 4 }), fc.constantFrom(0, 2, '\t'), (value, indent) => {
      const text = JSON.stringify({ value }, null, indent as number);
      if (/\d,\d/.test(text)) return;
      expect(fromJson(text)).toEqual(fromYaml(text));
      compared++;
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(compared).toBeGreaterThan(250);
});

test.each([
  '{"version": 7.10, "big": 1E3, "none": null, "<<": {"a": true}, "version": "\\u00e9\\n"}',
  '{\r\n  "list":\r\n  [\r\n    {"": [1, 2]}\r\n  ]\r\n}',
])('keeps numbers as written, repeated keys and lines in %j', (text) => {
  expect(fromJson(`${text}\n`)).toEqual(fromYaml(text));
});

test.each([
  ['YAML', '{a: 1}'],
  ['broken JSON', '{"a": 1'],
  ['a possible decimal comma', '{"a": [0,5]}'],
  ['deep nesting', '['.repeat(LIMITS.nesting + 2) + ']'.repeat(LIMITS.nesting + 2)],
  ['too many values', JSON.stringify(Array(1001).fill('a'))],
])('leaves %s to the YAML reader', (_what, text) => {
  expect(fromJson(text)).toBeUndefined();
});
