import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/show.js';

const manifest = (folder: string) =>
  JSON.parse(fs.readFileSync(path.join(ROOT, folder, 'package.json'), 'utf8'));

// The slow suite installs the tarball and plays it.
it('packs the program, its entry points and every workspace, built', () => {
  const listing = execSync('npm pack --dry-run --json --ignore-scripts', {
    cwd: ROOT,
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 26,
  });
  const packed = JSON.parse(listing)[0].files.map((file: { path: string }) => file.path);
  const plugins = fs
    .readdirSync(path.join(ROOT, 'plugins'))
    .filter((folder) => fs.existsSync(path.join(ROOT, 'plugins', folder, 'package.json')))
    .map((folder) => `node_modules/${manifest(`plugins/${folder}`).name}/dist/index.js`);
  const wanted = [
    'bin/periphon.js',
    'entry/sdk.js',
    'entry/sdk.d.ts',
    'entry/testing.js',
    ...plugins,
  ];
  expect(wanted.filter((file) => !packed.includes(file))).toEqual([]);
  expect(packed).toContain('node_modules/@periphon/core/templates/gain/src/index.ts');
});

it.each(fs.readdirSync(path.join(ROOT, 'plugins')))('can hand %s to a stranger', (folder) => {
  expect(manifest(`plugins/${folder}`).scripts?.prepack).toBe('node ../../scripts/setup.js');
  const readme = fs.readFileSync(path.join(ROOT, 'plugins', folder, 'README.md'), 'utf8');
  expect(readme).toContain('## Install');
  expect(readme, 'a link that leaves the package').not.toContain('](../');
});
