import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { filesIn, isStale, replace } from './files.js';
import { licencesOf } from './licences.js';

/**
 * The libraries that every start loads. They go into the bundles, since Node takes longer to find
 * their 60 files than to run them. Any other package stays where npm put it.
 */
const INLINED = [
  'commander',
  'fastest-levenshtein',
  'reflect-metadata',
  'tapable',
  'tslib',
  'tsyringe',
];

/** @type {import('esbuild').Plugin} */
const keepPackagesOut = {
  name: 'keep-packages-out',
  setup({ onResolve }) {
    // Without side effects, an entry that uses nothing of a package does not load it.
    onResolve({ filter: /^[^.]/ }, ({ path: name, kind }) =>
      kind === 'entry-point' || INLINED.includes(name)
        ? undefined
        : { external: true, sideEffects: false },
    );
  },
};

const FOR_NODE = /** @type {const} */ ({
  bundle: true,
  platform: 'node',
  target: 'node20',
  metafile: true,
  write: false,
});

/** An inlined CommonJS library asks for Node's own modules through this. */
const REQUIRE = `import { createRequire as requireFrom } from 'node:module';
const require = requireFrom(import.meta.url);`;

/**
 * Each entry becomes one file, and one more for each part that it loads lazily. Loading hundreds of
 * modules took most of a start, and a bundle lets enums be inlined in the audio path.
 *
 * @type {(from: string, to: string, entries: string[]) => Promise<void>}
 */
export const bundle = async (from, to, entries) => {
  const sources = filesIn(from).filter(
    (file) => !file.startsWith(path.normalize(to)) && !file.endsWith('.test.ts'),
  );
  const built = entries.map((entry) =>
    path.join(to, path.relative(from, entry).replace(/ts$/, 'js')),
  );
  if (!built.some((file) => isStale(file, [from, 'package-lock.json', ...sources]))) return;
  // One at a time: entries that were built together would share many small files.
  const results = await Promise.all(
    entries.map((entry) =>
      build({
        ...FOR_NODE,
        absWorkingDir: process.cwd(),
        entryPoints: [path.resolve(entry)],
        outbase: from,
        outdir: to,
        chunkNames: '[name]-[hash]',
        format: 'esm',
        splitting: true,
        // Bundling turns a top-level `const` into a `var`, which V8 loads at each use. This writes numbers in.
        minifySyntax: true,
        // V8 keeps all source text in every thread that loads it. Names stay, for stack traces.
        minifyWhitespace: from === 'core/src',
        lineLimit: 200,
        banner: { js: REQUIRE },
        // Of a library that comes as ES modules, only what is used is kept.
        mainFields: ['es2015', 'module', 'main'],
        plugins: [keepPackagesOut],
        tsconfigRaw: {
          compilerOptions: {
            experimentalDecorators: true,
            // Fields that start as undefined would make V8 box every number later stored in them.
            useDefineForClassFields: false,
          },
        },
      }),
    ),
  );
  const made = new Map(
    results.flatMap(({ outputFiles }) => outputFiles.map((file) => [file.path, file.text])),
  );
  const licences = licencesOf(results.map(({ metafile }) => metafile));
  if (licences) replace(path.join(to, 'LICENSES.txt'), licences);
  for (const [file, contents] of made) replace(file, contents);
  for (const file of filesIn(to)) {
    const ours = file.endsWith('.js') && !file.includes(`${path.sep}web${path.sep}`);
    if (ours && !made.has(path.resolve(file))) fs.rmSync(file);
  }
};
