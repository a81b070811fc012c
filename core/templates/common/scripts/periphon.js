// Runs the `periphon` command. The host is no dependency of this package: a show brings its own.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trim() : undefined);

/** Where npm puts a package, seen from the folder that holds its command. */
const besideCommand = (bin) =>
  ['../periphon', '../lib/node_modules/periphon', 'node_modules/periphon', '..'].map((to) =>
    path.join(bin, to),
  );

const command = [
  process.env.PERIPHON_HOME,
  'node_modules/periphon',
  // The host that last built this package. The note is neither committed nor packed.
  read('.periphon/host'),
  ...(process.env.PATH ?? '').split(path.delimiter).flatMap(besideCommand),
]
  .filter(Boolean)
  .map((folder) => path.resolve(folder, 'bin/periphon.js'))
  .find(fs.existsSync);

function run(script, args) {
  process.exit(spawnSync(process.execPath, [script, ...args], { stdio: 'inherit' }).status ?? 1);
}

const args = process.argv.slice(2);
if (command) run(command, args);

// An install from git builds in a bare clone, where there may be no host to be found.
const tsc = 'node_modules/typescript/bin/tsc';
if (args.join(' ') === 'plugin build' && fs.existsSync(tsc)) run(tsc, ['--noCheck']);

console.error(
  'Cannot find Periphon. Put `periphon` on the PATH, or set PERIPHON_HOME to its folder.',
);
process.exit(1);
