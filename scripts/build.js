// Builds every workspace into its dist/, redoing only what is older than its source.
// Types are checked by `tsc`, not here. --types also writes the SDK's declaration files.
//
// The build names no plugin. In each workspace it takes:
//   the source of each file that package.json `exports`    bundled from src/ to its place in dist/
//   src/**/*-worker.ts and src/**/*-process.ts             likewise
//   any file under `config.entries` in package.json        likewise, such as "src/rehearsal.ts"
//   assembly/index.ts                                      compiled to dist/kernels.wasm
//   build.js                                               run, for anything else
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { bundle } from './build/bundle.js';
import { entriesOf } from './build/entries.js';
import { filesIn, isStale } from './build/files.js';
import { compileKernels } from './build/kernels.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const plugins = fs
  .readdirSync('plugins')
  .map((name) => `plugins/${name}`)
  .filter((folder) => fs.existsSync(`${folder}/package.json`));
for (const workspace of ['core', ...plugins]) {
  await bundle(`${workspace}/src`, `${workspace}/dist`, entriesOf(workspace));
  await compileKernels(workspace, 'kernels.wasm', ['simd']);
  if (fs.existsSync(`${workspace}/build.js`))
    await import(pathToFileURL(`${workspace}/build.js`).href);
}
await compileKernels('core', 'kernels-fused.wasm', ['simd', 'relaxed-simd']);
await compileKernels('core', 'dsp.wasm', ['simd'], 'assembly/dsp');
await bundle('bench', 'bench/dist', ['bench/main.ts', 'bench/soak.ts']);

// In a checkout, this link is how stock plugins find `periphon/sdk` without a loader hook.
if (!fs.existsSync('node_modules/periphon')) {
  fs.rmSync('node_modules/periphon', { force: true });
  fs.symlinkSync(
    process.platform === 'win32' ? process.cwd() : '..',
    'node_modules/periphon',
    'junction',
  );
}

if (process.argv.includes('--types') && isStale('core/dist/sdk/index.d.ts', filesIn('core/src'))) {
  execFileSync(
    process.execPath,
    ['node_modules/typescript/bin/tsc', '-p', 'core/tsconfig.types.json'],
    {
      stdio: ['ignore', 2, 2],
    },
  );
}
