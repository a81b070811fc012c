import { expect, it } from 'vitest';
import { findNamed, foldName } from './names.js';

const find = (names: string[], name: string) => findNamed(names, name, 'file', String);

it('folds letter case and the ways to store an accent, and nothing else', () => {
  expect(foldName('CAFE\u0301')).toBe(foldName('caf\u00e9'));
  expect(foldName('ΟΔΟΣ')).toBe(foldName('οδοσ'));
  expect(foldName('café')).not.toBe(foldName('cafe'));
});

it('prefers the name as it is spelt, and refuses to guess between two others', () => {
  expect(find(['Rain', 'wind'], 'RAIN')).toBe('Rain');
  expect(find(['Rain', 'rain'], 'rain')).toBe('rain');
  expect(find(['E\u0301', 'e\u0301'], '\u00c9')).toBe('E\u0301');
  expect(find(['Rain'], 'snow')).toBeUndefined();
  expect(() => find(['Rain', 'rain'], 'RAIN')).toThrow('more than one file: "Rain", "rain"');
});
