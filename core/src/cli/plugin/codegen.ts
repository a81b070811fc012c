import fs from 'node:fs';
import path from 'node:path';
import { refuseExisting, shown, writeText } from '../../show/new-files.js';
import { isFolder } from '../../show/disk.js';
import { readText } from '../../show/text.js';
import { pluginAt } from '../../kernel/discovery.js';
import { importPlugin } from '../../kernel/import-plugin.js';
import { didYouMean, parseParameters, UserError, type Parameters } from '../../sdk/index.js';
import { GENERATED, LANGUAGES, sourceIn, type Language } from './constants.js';

type CodegenOptions = Readonly<Partial<Record<Language | 'patch' | 'out', string>>>;

const WHAT_TO_GIVE = "Name a parameters.json, or a plugin's folder or file.";

async function declaredInCode(location: string, wanted: string | undefined): Promise<Parameters> {
  const found = pluginAt(location);
  if (!fs.existsSync(found.entry)) {
    throw new UserError(
      `"${shown(location)}" holds no parameters.json and no plugin`,
      WHAT_TO_GIVE,
    );
  }
  const { patches = {} } = await importPlugin(found);
  const names = Object.keys(patches);
  const name = wanted ?? (names.length === 1 ? names[0] : undefined);
  if (name !== undefined && names.includes(name)) return patches[name].parameters ?? {};
  throw new UserError(
    `the plugin ${found.name} has ${name ? `no patch "${name}"` : `${names.length} patches`}`,
    names.length === 0
      ? WHAT_TO_GIVE
      : `${didYouMean(name ?? '', names)}Choose with --patch: ${names.join(', ')}.`,
  );
}

async function readParameters(source: string, patch: string | undefined): Promise<Parameters> {
  if (!fs.existsSync(source)) throw new UserError(`cannot find "${source}"`, WHAT_TO_GIVE);
  const file = isFolder(source) ? path.join(source, 'parameters.json') : source;
  const isCode = isFolder(source)
    ? patch !== undefined || !fs.existsSync(file)
    : /\.[cm]?[jt]s$/.test(file);
  if (isCode) return declaredInCode(path.resolve(source), patch);
  return parseParameters(readText(file, shown(file)), shown(file));
}

/** bbx's own build script writes the same header, with the same guard. */
function isGenerated(file: string): boolean {
  const text = isFolder(file) ? undefined : fs.readFileSync(file, 'utf8');
  return text === '' || [GENERATED, '#ifndef BBX_PARAMS_H'].some((mark) => text?.includes(mark));
}

export async function generateCode(source: string, options: CodegenOptions): Promise<void> {
  const ids = Object.keys(await readParameters(source, options.patch));
  const all = Object.keys(LANGUAGES) as Language[];
  const named = all.filter((language) => options[language] !== undefined);
  const folder = options.out ?? (isFolder(source) ? source : path.dirname(source));
  const outputs = (named.length > 0 && options.out === undefined ? named : all).map((language) => ({
    file: options[language] ?? path.join(folder, LANGUAGES[language].file),
    text: sourceIn(language, ids),
  }));
  refuseExisting(
    outputs.map(({ file }) => file).filter((file) => fs.existsSync(file) && !isGenerated(file)),
    'Only generated files are replaced. Move it, or name another with --ts, --rust, --c or --out.',
  );
  for (const { file, text } of outputs) {
    writeText(file, text);
    console.log(`Wrote ${shown(file)}`);
  }
}
