import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { newestShell, run } from './support/installs.js';
import { needs } from './support/needs.js';
import { ROOT, tempFolder } from './support/show.js';

const URL = `git+${pathToFileURL(ROOT)}`;
/** `periphon devices` says one or the other only once the driver has loaded. */
const LISTED = /^(No sound|Sound) devices/;

/** The flags that the README gives for a git URL. */
function readmeFlags() {
  const readme = fs.readFileSync(path.join(ROOT, 'README.md'), 'utf8');
  return /^npm (install -g .*) git\+<URL>$/m.exec(readme)![1].split(' ');
}

describe('the last commit, with npm 12 on Node 24', { timeout: 900_000 }, () => {
  needs('linux', 'git', 'naudiodon');

  it('packs one plugin with its code from a fresh clone, and has sound there', async () => {
    const [shell, clone] = [await newestShell(tempFolder()), tempFolder()];
    await run(clone, 'git', 'clone', '--quiet', ROOT, '.');
    await shell(clone, 'npm', 'pack', '--prefer-offline', '-w', 'plugins/insert-limiter');
    const files = await run(clone, 'tar', '-tzf', 'periphon-insert-limiter-0.1.0.tgz');
    expect(files.split('\n')).toEqual(
      expect.arrayContaining(['package/dist/index.js', 'package/dist/kernels.wasm']),
    );
    expect(await shell(clone, 'node', 'bin/periphon.js', 'devices')).toMatch(LISTED);
    expect(fs.existsSync(path.join(clone, 'node_modules/naudiodon/build/Release'))).toBe(true);
  });

  it("installs globally by the README's command, and has sound after a move", async () => {
    const [shell, site] = [await newestShell(tempFolder()), tempFolder()];
    const flags = [...readmeFlags(), '--prefer-offline', `--prefix=${site}/first`];
    await shell(site, 'npm', ...flags, URL);
    fs.renameSync(path.join(site, 'first'), path.join(site, 'moved'));
    // A driver that cannot load may be only a warning, on stderr.
    expect(await shell(site, 'sh', '-c', 'moved/bin/periphon devices 2>&1')).toMatch(LISTED);
  });

  it('names the flag that a global install from git lacks', async () => {
    const [shell, site] = [await newestShell(tempFolder()), tempFolder()];
    const flags = readmeFlags().filter((flag) => flag !== '--install-links');
    await expect(shell(site, 'npm', ...flags, `--prefix=${site}`, URL)).rejects.toThrow(
      'without --install-links',
    );
  });
});
