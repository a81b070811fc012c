// Makes a fresh clone, or a git install, ready to run: installs if need be, then builds.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

// `npm ci` runs this script again as `prepare`; the outer run does the one build.
if (!process.env.PERIPHON_INSTALLING) {
  if (!existsSync(`${root}node_modules/typescript`)) {
    const { status } = spawnSync('npm ci --include=dev --global=false --install-links=false', {
      cwd: root,
      shell: true,
      // `npm pack` prints its result on stdout, which scripts read.
      stdio: ['ignore', 2, 2],
      env: { ...process.env, PERIPHON_INSTALLING: '1' },
    });
    if (status !== 0) process.exit(status ?? 1);
    // A plugin that is scaffolded from this checkout is checked against the SDK's types.
    process.argv.push('--types');
  }
  await import('./build.js');
}
