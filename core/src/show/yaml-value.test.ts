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

it('reads units and switches, and knows where each value stands', () => {
  const strays: string[] = [];
  const [step] = parseYaml('- { FADE: 250 ms, loop: yes, lop: 1 }', 'a.yaml').list((item) => item);
  const { fade, loop } = step.fields('a step', ['fade', 'loop'], (p) => strays.push(p.message));
  expect([fade!.number('fade', { unit: 's' }), loop!.flag('loop')]).toEqual([0.25, true]);
  expect(fade!.place).toEqual([0, 'FADE']);
  expect(strays).toEqual(['a step has no key "lop"']);
});
