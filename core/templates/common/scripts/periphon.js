// Runs the `periphon` command, and links node_modules/periphon to it for TypeScript and the tests.
// The host is no dependency of this package: a show brings its own.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const LINK = path.resolve('node_modules/periphon');
const read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trim() : undefined);

/** Where npm puts a package, seen from the folder that holds its command. */
const besideCommand = (bin) =>
  ['../periphon', '../lib/node_modules/periphon', 'node_modules/periphon', '..'].map((to) =>
    path.join(bin, to),
  );

const host = [
  process.env.PERIPHON_HOME,
  LINK,
  // `periphon plugin new` notes here which host it was. The note is neither committed nor packed.
  read('.periphon/host'),
  ...(process.env.PATH ?? '').split(path.delimiter).flatMap(besideCommand),
]
  .filter((folder) => folder && fs.existsSync(path.join(folder, 'bin/periphon.js')))
  .map((folder) => fs.realpathSync(folder))[0];

function run(script, args) {
  process.exit(spawnSync(process.execPath, [script, ...args], { stdio: 'inherit' }).status ?? 1);
}

const args = process.argv.slice(2);
if (host) {
  const present = fs.lstatSync(LINK, { throwIfNoEntry: false });
  if (present?.isSymbolicLink()) fs.unlinkSync(LINK);
  if (!present || present.isSymbolicLink()) {
    fs.mkdirSync(path.dirname(LINK), { recursive: true });
    fs.symlinkSync(host, LINK, 'junction');
  }
  run(path.join(host, 'bin/periphon.js'), args);
}

// An install from git builds in a bare clone, where there may be no host to be found.
const tsc = 'node_modules/typescript/bin/tsc';
if (args.join(' ') === 'plugin build' && fs.existsSync(tsc)) run(tsc, ['--noCheck']);

console.error(
  'Cannot find Periphon. Put `periphon` on the PATH, or set PERIPHON_HOME to its folder.',
);
process.exit(1);
