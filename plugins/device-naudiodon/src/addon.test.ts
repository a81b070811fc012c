import { expect, it } from 'vitest';
import { loadAddon } from './addon.js';

const installed =
  (...packages: string[]) =>
  (id: string) => {
    if (packages.includes(id.split('/')[0])) return id;
    throw Object.assign(new Error('not found'), { code: 'MODULE_NOT_FOUND' });
  };

it('prefers naudiodon2, and loads only the addon', () => {
  expect(loadAddon(installed('naudiodon', 'naudiodon2'))).toMatch(/^naudiodon2\/.*\.node$/);
  expect(loadAddon(installed('naudiodon'))).toMatch(/^naudiodon\/.*\.node$/);
});

it('says why there is no addon', () => {
  expect(() => loadAddon(installed())).toThrow('not installed, or was not built');
  const broken = () => {
    throw new Error('libasound.so.2: cannot open shared object file');
  };
  expect(() => loadAddon(broken)).toThrow('libasound.so.2');
});
