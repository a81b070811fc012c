import path from 'node:path';
import { createLayout, didYouMean, isUserError, LAYOUT_PRESETS } from '../sdk/index.js';
import { presetLayout, toProblem, UserError } from '../sdk/index.js';
import type { Layout, LayoutDescription, LayoutFormat } from '../sdk/index.js';
import type { Located, Origin, ShowFiles } from '../sdk/index.js';
import { checkLayout } from './layout-check.js';
import { ProblemsError } from '../sdk/problems.js';

type FormatsFor = (extension: string) => Promise<readonly LayoutFormat[]>;

/** Gives a `UserError` an origin if it has none. */
function locate(error: unknown, origin: Origin): unknown {
  if (!isUserError(error) || error.origin || error instanceof ProblemsError) return error;
  return new UserError(error.message, error.fix, origin);
}

function findFile(name: string, files: ShowFiles): string {
  try {
    return files.resolve(name);
  } catch (error) {
    if (!isUserError(error) || /[/\\]|\.[a-z]+$/i.test(name)) throw error;
    const rings = /\d+/.exec(name)?.map((count) => `ring ${count}`) ?? [];
    const presets = LAYOUT_PRESETS.filter((preset) => !preset.includes('<'));
    throw new UserError(
      `there is no layout preset or file "${name}"`,
      `${didYouMean(name, [...presets, ...rings])}The presets are ${LAYOUT_PRESETS.join(', ')}.`,
    );
  }
}

async function describe(
  text: string,
  file: string,
  formatsFor: FormatsFor,
): Promise<LayoutDescription> {
  const extension = path.extname(file).toLowerCase();
  if (text.trim() === '') throw new UserError('the layout file is empty', 'List its speakers.');
  const formats = await formatsFor(extension);
  for (const format of formats) {
    try {
      const description = await format.read(text, file);
      if (description) return description;
    } catch (error) {
      if (isUserError(error)) throw error;
      throw new UserError(`the ${format.name} reader failed: ${toProblem(error).message}`);
    }
  }
  // JSON is YAML too.
  if (/^\.ya?ml$/.test(extension) || (extension === '.json' && /"speakers"/i.test(text))) {
    const { readLayoutYaml } = await import('./layout-yaml.js');
    return readLayoutYaml(text, file);
  }
  throw new UserError(
    formats.length > 0
      ? `this is no speaker layout in ${formats.map(({ name }) => name).join(' or ')} format`
      : `no plugin reads layouts from ${extension ? `"${extension}" files` : 'files with no extension'}`,
    "Periphon's own layout files end in .yaml. docs/layouts.md lists the other formats.",
  );
}

/** The speakers that a `layout =` line names: a preset, our YAML, or a plugin's format. */
export async function loadLayout(
  spec: Located<string>,
  files: ShowFiles,
  formatsFor: FormatsFor,
): Promise<Layout> {
  let origin = spec.origin;
  try {
    // A file such as "ring 8.yaml" is no preset.
    const preset = /\.[a-z]+$/i.test(spec.value) ? undefined : presetLayout(spec.value);
    if (preset) return preset;
    const found = findFile(spec.value, files);
    const file = files.label(found);
    origin = { file };
    const description = await describe(files.readText(spec.value), file, formatsFor);
    const name = description.name?.trim() || path.parse(found).name;
    return createLayout({ ...checkLayout(description, file), name });
  } catch (error) {
    throw locate(error, origin);
  }
}
