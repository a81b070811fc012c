// Makes a fresh clone, or a git install, ready to run: installs if need be, then builds.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

// To prepare a git package, npm installs its temporary clone with the user's own flags. With
// --global that links the clone into the prefix, and the install ends well with a dead link.
const { npm_config_global: global, npm_config_install_links: copies } = process.env;
if (/[\\/]git-clone[^\\/]*[\\/]$/.test(root) && global === 'true' && copies !== 'true') {
  console.error(
    'npm cannot install Periphon globally from git without --install-links. Run:\n' +
      '  npm install -g --install-links --allow-git=all --allow-scripts=naudiodon git+<URL>',
  );
  process.exit(1);
}

// `npm ci` runs this script again as `prepare`; the outer run does the one build.
if (!process.env.PERIPHON_INSTALLING) {
  if (!existsSync(`${root}node_modules/typescript`)) {
    // The npm that runs this script hands down its own flags.
    const flags = '--include=dev --global=false --install-links=false --dry-run=false';
    const { status } = spawnSync(`npm ci ${flags}`, {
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
