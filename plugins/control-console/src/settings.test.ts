import { parseAtoms } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { readSettings } from './settings.js';

const read = (...lines) =>
  readSettings(
    lines.map((text, index) => {
      const [key, value] = text.split(' =');
      const origin = { file: 'am_config.txt', line: index + 1, text };
      return { key: key.toLowerCase(), value: parseAtoms(value), origin };
    }),
  );

it('reads a token and host names', () => {
  expect(read('Token = "two words"', 'Hosts = Sound.lan, booth', 'Hosts = foh')).toEqual({
    token: 'two words',
    lesserTokens: [],
    hosts: ['sound.lan', 'booth', 'foh'],
  });
});

it('takes a token of digits as written, or not at all', () => {
  expect(read('Token = 123456').token).toBe('123456');
  expect(read('Token = "007"').token).toBe('007');
  for (const token of ['007', '1e5', '12345678901234567890123']) {
    expect(() => read(`Token = ${token}`)).toThrow('reads as a number');
  }
});

it.each(['Token =', 'Token = ""', 'Token = two words', 'Tokn = secret'])(
  'refuses %s by its line, without quoting it',
  (line) => {
    const origin = { file: 'am_config.txt', line: 1 };
    expect(() => read(line)).toThrow(expect.objectContaining({ name: 'UserError', origin }));
  },
);

it('refuses one token for two roles', () => {
  expect(() => read('Token = same', 'ViewToken = same')).toThrow('given to edit and to view');
});

it('refuses a URL as a host name', () => {
  expect(() => read('Hosts = http://booth:15080')).toThrow('is not a host name');
});
