import { describe, expect, it } from 'vitest';
import { Problems } from '../sdk/problems.js';
import type { TreeNode } from './tree.js';
import { parseYamlTree } from './yaml-tree.js';

const plain = (node: TreeNode): unknown =>
  node.kind === 'text'
    ? node.text
    : node.kind === 'list'
      ? node.items.map(plain)
      : Object.fromEntries(node.entries.map((entry) => [entry.key, plain(entry.node)]));

function parse(text: string) {
  const problems = new Problems();
  const tree = parseYamlTree(text, 'f.yaml', problems);
  const errors = problems.errors.map(({ origin, message }) => `${origin?.line}: ${message}`);
  return { value: tree && plain(tree), errors };
}

describe('YAML', () => {
  it.each([
    ['a: 7.10\nb: 007\nc: ~\nd: 1,', { a: '7.10', b: '007', c: '', d: '1' }],
    ['a:\n\u00a0\u00a0– b:\u00a01', { a: [{ b: '1' }] }],
    ['a: &x { b: 1, c: 2 }\nd: { <<: *x, c: 3 }', { a: { b: '1', c: '2' }, d: { b: '1', c: '3' } }],
    ['{ a: 22,5, b: -6,5 dB }', { a: '22,5', b: '-6,5 dB' }],
    ['{"a":22,"b":[1,2,3]}', { a: '22', b: ['1', '2', '3'] }],
    ['---\na: 1\n---\n', { a: '1' }],
    ['', ''],
    ['a: [\n  1,\n  2\n]\nb: |\n  ]\n  }\n', { a: ['1', '2'], b: ']\n}\n' }],
    ['a:\t[1,\t2]\nb: "x\ty"\nc: x\x7f', { a: ['1', '2'], b: 'x\ty', c: 'x\x7f' }],
    [
      '{\r\n\t"v": 7.10, "none": null, "<<": "\\u00e9\\n"\r\n}',
      { v: '7.10', none: '', '<<': 'é\n' },
    ],
  ])('keeps values as written in %j', (text, value) => {
    expect(parse(text)).toEqual({ value, errors: [] });
  });

  it.each([
    ['a: [1,5, 2, 3]', /^1: .*decimal comma/],
    ['a: [aed 1 22,5 0]', /^1: .*decimal comma/],
    ['a:\n\tb: 1', /^2: .*not valid YAML/],
    ['a: 1\n---\nb: 2', /^2: .*second YAML document/],
    ['a: &x [*x]', /refers to nothing/],
    ['['.repeat(100000), /too deeply/],
    ['- '.repeat(100000), /too deeply/],
  ])('refuses fault %#', (text, pattern) => {
    expect(parse(text).errors).toEqual([expect.stringMatching(pattern)]);
  });

  it('refuses aliases that multiply', () => {
    const lines = Array.from({ length: 30 }, (_, i) => `k${i + 1}: &k${i + 1} [*k${i}, *k${i}]`);
    const { errors } = parse(['k0: &k0 x', ...lines].join('\n'));
    expect(errors).toEqual([expect.stringMatching(/too many values/)]);
  });
});
