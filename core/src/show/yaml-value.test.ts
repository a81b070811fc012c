import { expect, it } from 'vitest';
import { parseYaml } from './yaml-value.js';

it('reads keys in any case, and numbers as people type them', () => {
  const { gains, name } = parseYaml('Name: 7.10\nGAINS: [90., –6]', 'a.yaml').fields('a file', [
    'name',
    'gains',
  ]);
  expect(name!.text('name')).toBe('7.10');
  expect(gains!.list((item) => item.number('a gain'))).toEqual([90, -6]);
});

it('reports every faulty item of a list, each with its line', () => {
  const list = parseYaml('- { x: 1,5 }\n- { x: 2 }\n- { y: 3 }\n- { x: 1, x: 2 }', 'a.yaml');
  expect(() => list.list((item) => item.fields('a point', ['x']).x?.number('x'))).toThrow(
    /a.yaml:1: x is written with a decimal comma.*a.yaml:3: a point has no key "y".*a.yaml:4: x is set again/s,
  );
});

it('names the line of a syntax error', () => {
  expect(() => parseYaml('a: 1\n\tb: 2', 'a.yaml')).toThrow(/a.yaml:\d: this is not valid YAML/);
});
