// Bundles the page into dist/web. The host's build runs this file.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { licencesOf } from '../../scripts/build/licences.js';

const here = path.dirname(fileURLToPath(import.meta.url));
const web = path.join(here, 'web');
const outdir = path.join(here, 'dist/web');

/** @type {(file: string) => number} */
const modified = (file) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const sources = fs
  .readdirSync(web, { recursive: true })
  .map((name) => path.join(web, String(name)))
  .concat(['src/protocol.ts', 'src/plain.ts'].map((name) => path.join(here, name)));
const built = modified(path.join(outdir, 'console.js'));

/**
 * The page uses a few of the SDK's helpers. This lets the rest, and what it imports, drop out.
 * @type {import('esbuild').Plugin}
 */
const pureSdk = {
  name: 'pure-sdk',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ importer, path: name }) => {
      if (!/[\\/]src[\\/]sdk[\\/]/.test(importer)) return undefined;
      if (!name.startsWith('.')) return { path: name, external: true, sideEffects: false };
      const file = path.resolve(path.dirname(importer), name.replace(/\.js$/, '.ts'));
      return { path: file, sideEffects: false };
    });
  },
};

if (sources.some((file) => modified(file) > built)) {
  const result = await build({
    absWorkingDir: process.cwd(),
    metafile: true,
    outbase: web,
    entryPoints: [
      { in: path.join(web, 'main.tsx'), out: 'console' },
      { in: path.join(web, 'style/index.css'), out: 'console' },
      ...['index.html', 'token.html', 'icon.svg'].map((name) => path.join(web, name)),
    ],
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir,
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome105', 'firefox115', 'safari16'],
    plugins: [pureSdk],
    // esbuild has printed the errors.
  }).catch(() => void (process.exitCode = 1));
  if (result) fs.writeFileSync(path.join(outdir, 'LICENSES.txt'), licencesOf([result.metafile]));
}
