// Builds every workspace into its dist/, redoing only what is older than its source.
// Types are checked by `tsc`, not here. --types also writes the SDK's declaration files.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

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

/** @type {(file: string) => boolean} */
const isCommand = (file) =>
  file.endsWith('.ts') && /^export default /m.test(fs.readFileSync(`core/src/${file}`, 'utf8'));

/** What a process, a thread or a plugin can start from. */
const CORE_ENTRIES = [
  'cli/main.ts',
  ...fs
    .readdirSync('core/src/cli')
    .map((name) => `cli/${name}`)
    .filter(isCommand),
  ...['chain', 'device', 'disk'].map((name) => `runtime/${name}-worker.ts`),
  ...['runtime/engine-process.ts', 'kernel/module-hooks.ts', 'io/device/list-process.ts'],
  ...['sdk/index.ts', 'testing/index.ts', 'testing/child.ts'],
];

/** @type {Record<string, string[] | undefined>} */
const ENTRIES = {
  core: CORE_ENTRIES,
  'plugins/cues': ['index.ts', 'service/index.ts', 'verbs.ts'],
  'plugins/native': ['index.ts', 'rehearsal.ts'],
};

/** CommonJS that every start loads. Importing it has Node scan it for exports, which `require` skips. */
const REQUIRED = ['commander', 'fastest-levenshtein', 'reflect-metadata', 'tapable', 'tsyringe'];

/**
 * Packages stay where npm put them, and an entry that uses nothing of one does not load it.
 *
 * @type {import('esbuild').Plugin}
 */
const keepPackagesOut = {
  name: 'keep-packages-out',
  setup({ onResolve, onLoad }) {
    const require = createRequire(import.meta.url);
    onResolve({ filter: /^[^.]/ }, ({ path: name, kind }) => {
      if (kind === 'entry-point') return undefined;
      const sideEffects = name === 'reflect-metadata';
      return REQUIRED.includes(name)
        ? { path: name, namespace: 'required', sideEffects }
        : { external: true, sideEffects };
    });
    onLoad({ filter: /./, namespace: 'required' }, ({ path: name }) => {
      require('reflect-metadata');
      const names = Object.keys(require(name));
      return {
        contents: `import { createRequire } from 'node:module';
          const loaded = createRequire(import.meta.url)('${name}');
          const member = (name) => loaded[name];
          ${names.map((key) => `export const ${key} = /* @__PURE__ */ member('${key}');`).join('\n')}`,
      };
    });
  },
};

/**
 * A bundle turns each top-level `const` into a `var`, which V8 must then load and check at every use.
 *
 * @type {(code: string) => string}
 */
const keepConstants = (code) => code.replace(/^var (?=\[?[A-Z][A-Z\d_, ]*\]? = )/gm, 'const ');

/**
 * Each entry becomes one file, and one more for each part that it loads lazily. Loading hundreds of
 * modules took most of a start, and a bundle lets enums be inlined in the audio path.
 *
 * @type {(from: string, to: string, entries: string[]) => Promise<void>}
 */
const bundle = async (from, to, entries) => {
  const sources = filesIn(from).filter(
    (file) => !file.startsWith(to) && !file.endsWith('.test.ts'),
  );
  const stamp = path.join(to, entries[0].replace(/ts$/, 'js'));
  if (!isStale(stamp, [from, fileURLToPath(import.meta.url), ...sources])) return;
  const results = await Promise.all(
    entries.map((entry) =>
      build({
        entryPoints: [path.resolve(from, entry)],
        outbase: from,
        outdir: to,
        chunkNames: '[name]-[hash]',
        bundle: true,
        splitting: true,
        plugins: [keepPackagesOut],
        platform: 'node',
        format: 'esm',
        target: 'node20',
        write: false,
        // Fields that start as undefined would make V8 box every number later stored in them.
        tsconfigRaw: {
          compilerOptions: { useDefineForClassFields: false, experimentalDecorators: true },
        },
      }),
    ),
  );
  const made = new Map(
    results.flatMap(({ outputFiles }) =>
      outputFiles.map((file) => [file.path, keepConstants(file.text)]),
    ),
  );
  for (const [file, contents] of made) replace(file, contents);
  for (const file of filesIn(to)) {
    const ours = file.endsWith('.js') && !file.includes(`${path.sep}web${path.sep}`);
    if (ours && !made.has(path.resolve(file))) fs.rmSync(file);
  }
};

/**
 * Writes out each loop over a block that is marked `// Unrolled.`, so that `at` can be a load's
 * constant offset. In a loop V8 checks the stack and works out every address on each turn.
 *
 * @type {(code: string) => string}
 */
const unroll = (code) =>
  code.replace(
    /^( +)\/\/ Unrolled\.\r?\n +for \(let at = 0; at < BLOCK_BYTES; at \+= (\d+)\) \{([^]*?)^\1\}/gm,
    (_loop, _indent, step, body) =>
      Array.from({ length: 256 / step }, (_, i) => `{ const at = ${i * step};${body}}`).join(''),
  );

/** @type {(workspace: string, name: string, features: string) => Promise<void>} */
const compileKernels = async (workspace, name, features) => {
  const target = `${workspace}/dist/${name}.wasm`;
  if (!isStale(target, filesIn(`${workspace}/assembly`))) return;
  const { main } = await import('assemblyscript/asc');
  const flags = `-O3 --noAssert --runtime stub --enable ${features} --importMemory --use abort= --disableWarning 112`;
  const { error } = await main(
    [`${workspace}/assembly/index.ts`, '-o', 'out', ...flags.split(' ')],
    {
      stderr: process.stderr,
      readFile: (name) => (fs.existsSync(name) ? unroll(fs.readFileSync(name, 'utf8')) : null),
      writeFile: (_name, data) => replace(target, data),
    },
  );
  if (error) process.exitCode = 1;
};

const plugins = fs.readdirSync('plugins').map((name) => `plugins/${name}`);
for (const workspace of ['core', ...plugins]) {
  await bundle(`${workspace}/src`, `${workspace}/dist`, ENTRIES[workspace] ?? ['index.ts']);
  await compileKernels(workspace, 'kernels', 'simd');
  if (fs.existsSync(`${workspace}/build.js`))
    await import(pathToFileURL(`${workspace}/build.js`).href);
}
await compileKernels('core', 'kernels-fused', 'simd,relaxed-simd');
await bundle('bench', path.join('bench', 'dist'), ['main.ts', 'soak.ts']);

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
