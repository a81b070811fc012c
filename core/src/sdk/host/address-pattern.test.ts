import { describe, expect, it } from 'vitest';
import { matchPattern } from './address-pattern.js';

describe('address patterns', () => {
  it.each([
    ['/a/*/c', '/a/bbb/c', true],
    ['/a/*', '/a/b/c', false],
    ['/a/?', '/a/bb', false],
    ['[1-3]', '2', true],
    ['[!1-3]', '2', false],
    ['[a-]', '-', true],
    ['{play,stop}', 'stop', true],
    ['{1,10}0', '100', true],
    ['[1', '1', false],
    ['', '', true],
    ['//c', '/c', true],
    ['//c', '/a/b/c', true],
    ['//c', '/a/bc', false],
    ['/a//c', '/b/a/c', false],
    ['/a//b*//d', '/a/x/y/bb/d', true],
    ['/a//', '/a/b', false],
  ])('%s against %s is %s', (pattern, text, matches) => {
    expect(matchPattern(pattern, text)).toBe(matches);
  });

  it('answers a pattern that would make a regular expression backtrack for years', () => {
    expect(matchPattern(`${'*a'.repeat(100)}b`, 'a'.repeat(200))).toBe(false);
  });
});
