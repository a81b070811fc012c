import { expect, it } from 'vitest';
import { formatNumber, parseNumber } from './format.js';

it.each([
  ['-6', -6],
  ['−6.5 dB', -6.5],
  ['-6,5', -6.5],
  ['0,125', 0.125],
  ['.5', 0.5],
  ['90°', 90],
  ['-inf', -Infinity],
  ['−∞', -Infinity],
  ['Off', -Infinity],
])('reads %s', (text, value) => expect(parseNumber(text)).toBe(value));

it.each(['', ' ', '-', 'loud', '1 2', '1,000', '0x10', 'inf', '6-'])('refuses %j', (text) =>
  expect(parseNumber(text)).toBeNaN(),
);

it('writes no minus before a zero', () => {
  expect([-0.04, -0.06, -Infinity].map((x) => formatNumber(x, 1))).toEqual(['0.0', '−0.1', '−∞']);
});
