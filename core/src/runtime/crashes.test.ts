import { expect, it } from 'vitest';
import { isCrash } from './crashes.js';

it.each([
  ['linux', { signal: 'SIGSEGV' }, true],
  ['linux', { signal: 'SIGKILL' }, false],
  ['linux', { exitCode: 3 }, false],
  ['win32', { exitCode: 0xc0000005 }, true],
  ['win32', { exitCode: 0xc00000fd | 0 }, true],
  ['win32', { exitCode: 3 }, true],
  ['win32', { exitCode: 0xc000013a }, false],
  ['win32', { exitCode: 1 }, false],
  ['win32', { signal: 'SIGKILL' }, false],
] as const)('on %s, whether %o is a crash: %s', (platform, loss, crashed) => {
  expect(isCrash(loss, platform)).toBe(crashed);
});
