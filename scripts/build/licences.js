import fs from 'node:fs';
import path from 'node:path';

/**
 * The folder of the package that a bundled file came from, or nothing for a file of our own.
 *
 * @type {(file: string) => string[]}
 */
const packageOf = (file) => {
  const parts = file.split('/');
  const name = parts.lastIndexOf('node_modules') + 1;
  return name > 0 ? [parts.slice(0, name + (parts[name].startsWith('@') ? 2 : 1)).join('/')] : [];
};

/**
 * The licences of the libraries in some bundles, which have to go wherever their code does.
 *
 * @type {(bundles: import('esbuild').Metafile[]) => string}
 */
export const licencesOf = (bundles) => {
  const folders = new Set(bundles.flatMap(({ inputs }) => Object.keys(inputs).flatMap(packageOf)));
  return [...folders]
    .sort()
    .map((folder) => {
      const file = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
      if (!file) throw new Error(`${folder} is bundled, but has no licence file`);
      return `${path.basename(folder)}\n\n${fs.readFileSync(path.join(folder, file), 'utf8')}`;
    })
    .join('\n\n');
};
