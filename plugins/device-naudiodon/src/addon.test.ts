import path from 'node:path';
import { formatProblem, toProblem } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { loadAddon } from './addon.js';
import { explainFailure } from './install-advice.js';

const missing = () => {
  throw Object.assign(new Error('not found'), { code: 'MODULE_NOT_FOUND' });
};
const installed = (packages: string[], load: (id: string) => unknown = (id) => id) =>
  Object.assign(load, {
    resolve: (id: string) => (packages.includes(id.split('/')[0]) ? `/moved/${id}` : missing()),
  });

it('prefers naudiodon2, and loads only the addon', () => {
  expect(loadAddon(installed(['naudiodon', 'naudiodon2']))).toMatch(/^naudiodon2\/.*\.node$/);
  expect(loadAddon(installed(['naudiodon']))).toMatch(/^naudiodon\/.*\.node$/);
});

it('finds PortAudio beside an addon that has moved', () => {
  const loaded: string[] = [];
  const load = (id: string) => {
    if (id === 'koffi') return { load: (file: string) => loaded.push(file) };
    if (loaded.length === 0) throw new Error('libportaudio.so.2: cannot open shared object file');
    return 'addon';
  };
  expect(loadAddon(installed(['naudiodon'], load))).toBe('addon');
  expect(loaded).toEqual([path.normalize('/moved/naudiodon/build/Release/libportaudio.so.2')]);
});

it("passes on the loader's reason", () => {
  const broken = () => {
    throw new Error('libasound.so.2: cannot open shared object file');
  };
  expect(() => loadAddon(installed(['naudiodon'], broken))).toThrow('libasound.so.2');
});

it.each([
  [undefined, 'linux', 'x64', /not installed.*build-essential/s],
  [undefined, 'win32', 'x64', /not installed.*Visual Studio/s],
  [undefined, 'linux', 'arm64', /64-bit ARM.*Use JACK/s],
  [undefined, 'darwin', 'arm64', /naudiodon2/],
  [{ folder: '/n' }, 'linux', 'x64', /not built.*npm 12.*npm run install --prefix "\/n"/s],
  [{ folder: '/n', cause: 'invalid ELF header' }, 'linux', 'x64', /ELF.*another machine/s],
  [{ folder: '/n', cause: 'libasound.so.2: no' }, 'linux', 'x64', /apt install libasound2/],
] as const)('advises on %o on %s %s', (failure, platform, arch, advice) => {
  expect(formatProblem(toProblem(explainFailure(failure, { platform, arch })))).toMatch(advice);
});
