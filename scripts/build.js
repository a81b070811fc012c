// Builds every workspace into its dist/, redoing only what is older than its source.
// Types are checked by `tsc`, not here. --types also writes the SDK's declaration files.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { transform } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** @type {(folder: string) => string[]} */
const filesIn = (folder) =>
  fs.existsSync(folder)
    ? fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, String(name)))
    : [];

/** @type {(file: string) => number} */
const modified = (file) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** @type {(target: string, sources: string[]) => boolean} */
const isStale = (target, sources) => sources.some((file) => modified(file) > modified(target));

/** @type {(file: string, data: string | Uint8Array) => void} */
const replace = (file, data) => {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(`${file}.${process.pid}`, data);
  fs.renameSync(`${file}.${process.pid}`, file);
};

/** @type {(from: string, to: string) => Promise<void>} */
const compileTypeScript = async (from, to) => {
  for (const file of filesIn(from).filter((name) => /(?<!\.test|\.d)\.ts$/.test(name))) {
    const target = path.join(to, path.relative(from, file)).replace(/\.ts$/, '.js');
    if (file.startsWith(to) || !isStale(target, [file])) continue;
    try {
      const { code } = await transform(fs.readFileSync(file, 'utf8'), {
        loader: 'ts',
        target: 'node20',
        sourcefile: file,
        // Fields that start as undefined would make V8 box every number later stored in them.
        tsconfigRaw: {
          compilerOptions: { verbatimModuleSyntax: true, useDefineForClassFields: false },
        },
      });
      replace(target, code);
    } catch (error) {
      console.error(error instanceof Error ? error.message : error);
      process.exitCode = 1;
    }
  }
};

/** @type {(workspace: string) => Promise<void>} */
const compileKernels = async (workspace) => {
  const target = `${workspace}/dist/kernels.wasm`;
  if (!isStale(target, filesIn(`${workspace}/assembly`))) return;
  const { main } = await import('assemblyscript/asc');
  const flags = '-O3 --noAssert --runtime stub --enable simd --importMemory --use abort=';
  const { error } = await main(
    [`${workspace}/assembly/index.ts`, '-o', 'out', ...flags.split(' ')],
    {
      stderr: process.stderr,
      writeFile: (_name, data) => replace(target, data),
    },
  );
  if (error) process.exitCode = 1;
};

const plugins = fs.readdirSync('plugins').map((name) => `plugins/${name}`);
for (const workspace of ['core', ...plugins]) {
  await compileTypeScript(`${workspace}/src`, `${workspace}/dist`);
  await compileKernels(workspace);
  if (fs.existsSync(`${workspace}/build.js`))
    await import(pathToFileURL(`${workspace}/build.js`).href);
}
await compileTypeScript('bench', path.join('bench', 'dist'));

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
