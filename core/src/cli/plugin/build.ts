import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import writeFileAtomic from 'write-file-atomic';
import { shown, writeText, writing } from '../../show/new-files.js';
import { HOST_FOLDER } from '../../kernel/host-package.js';
import { originOfThrow } from '../../kernel/import-file.js';
import { compileTypeScript } from '../../kernel/typescript.js';
import { toProblem, UserError } from '../../sdk/index.js';

/** Every file below a folder, by its path from there. */
export function filesIn(folder: string): string[] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => fs.statSync(path.join(folder, name)).isFile());
}

async function compile(file: string): Promise<string> {
  const source = fs.readFileSync(file, 'utf8');
  try {
    return await compileTypeScript(source, pathToFileURL(file).href);
  } catch (error) {
    const origin = { ...originOfThrow(error, path.resolve(file)), file: shown(file) };
    throw new UserError(toProblem(error).message, 'Mend it, and build again.', origin);
  }
}

/**
 * Tells the package's editor, tests and scripts where this host is. A link in node_modules would do
 * the same, but npm would copy its path into the lockfile and try to build the host.
 */
function pointAtHost(folder: string): void {
  const write = (name: string, text: string): void =>
    writeText(path.join(folder, '.periphon', name), `${text}\n`);
  write('host', HOST_FOLDER);
  for (const name of ['sdk', 'testing']) {
    const entry = path.join(HOST_FOLDER, 'entry', `${name}.js`);
    write(`${name}.js`, `export * from ${JSON.stringify(pathToFileURL(entry))};`);
    write(`${name}.d.ts`, `export * from ${JSON.stringify(entry)};`);
  }
}

/**
 * Compiles as the host does when it loads a .ts file, so what is published is what was heard.
 * Other files in src/ are copied. Nothing is touched unless everything compiles.
 */
export async function buildPlugin(folder: string): Promise<void> {
  const [src, dist] = ['src', 'dist'].map((name) => path.resolve(folder, name));
  if (!fs.existsSync(path.join(src, 'index.ts'))) {
    throw new UserError(
      `there is no ${shown(path.join(src, 'index.ts'))}`,
      "Name a plugin's folder. `periphon plugin new <folder>` makes one.",
    );
  }
  const outputs = new Map<string, string | Buffer>();
  for (const name of filesIn(src).filter((one) => !/\.(test|spec|d)\.m?[jt]s$/.test(one))) {
    const file = path.join(src, name);
    const target = name.replace(/\.(m?)ts$/, '.$1js');
    outputs.set(target, target === name ? fs.readFileSync(file) : await compile(file));
  }
  pointAtHost(folder);
  writing(dist, () => {
    const stale = fs.existsSync(dist) ? filesIn(dist).filter((name) => !outputs.has(name)) : [];
    for (const name of stale) fs.rmSync(path.join(dist, name));
    for (const [name, data] of outputs) {
      fs.mkdirSync(path.dirname(path.join(dist, name)), { recursive: true });
      writeFileAtomic.sync(path.join(dist, name), data);
    }
  });
}
