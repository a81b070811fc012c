// Bundles the page into dist/web. The host's build runs this file.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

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
  await build({
    absWorkingDir: web,
    entryPoints: [
      { in: 'main.tsx', out: 'console' },
      { in: 'style/index.css', out: 'console' },
      'index.html',
      'token.html',
      'icon.svg',
    ],
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir,
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome105', 'firefox115', 'safari16'],
    plugins: [pureSdk],
    // esbuild has printed the errors.
  }).catch(() => (process.exitCode = 1));
}
