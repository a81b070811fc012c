import { describe, expect, it } from 'vitest';
import { parseFormula } from './formula.js';

describe('a formula', () => {
  it.each([
    ['1000 * sin(pi * t / 4)', 1000],
    ['1 + 2 * t ^ 3', 17],
    ['2 ^ 3 ^ t', 512],
    ['-t^2', -4],
    ['3 * -t^2', -12],
    ['(-t)^2', 4],
    ['4 ** -t', 1 / 16],
    ['(t - 3) % 4', 3],
    ['t < 1 ? 5 : MAX(t, 7)', 7],
  ])('%s gives %d at t = 2', (text, value) => expect(parseFormula(text)(2)).toBeCloseTo(value, 9));

  it.each([
    'process.exit(1)',
    'constructor("return 1")()',
    'toString(t)',
    '__proto__',
    'this',
    '"1"',
    '[t]',
    't; t',
    't = 1',
    '2t',
    't & 1',
    'sin(',
    'sin()',
    '',
    '('.repeat(5000),
  ])('is arithmetic, and never code: %#', (text) => {
    expect(() => parseFormula(text)).toThrow(expect.objectContaining({ name: 'UserError' }));
  });
});
