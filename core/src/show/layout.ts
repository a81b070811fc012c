import path from 'node:path';
import {
  createLayout,
  didYouMean,
  formatProblem,
  isUserError,
  LAYOUT_PRESETS,
} from '../sdk/index.js';
import { presetLayout, toProblem, UserError } from '../sdk/index.js';
import type { Layout, LayoutDescription, LayoutFormat } from '../sdk/index.js';
import type { Located, Origin, Problem, ShowFiles } from '../sdk/index.js';
import { UNREADABLE } from './encoding.js';
import { checkLayout } from './layout-check.js';
import { checkSize } from './text.js';
import { giveWay } from '../sdk/slices.js';

type FormatsFor = (extension: string) => Promise<readonly LayoutFormat[]>;

/** Room for the largest decoder with a number on each line. */
const MOST_LINES = 300_000;
/** Room for every channel with comments. YAML is slow to parse. */
const MOST_YAML_BYTES = 2 ** 18;

/** Gives a `UserError` an origin if it has none. */
function locate(error: unknown, origin: Origin): unknown {
  if (!isUserError(error) || error.origin || 'problems' in error) return error;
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

export async function readYamlLayout(text: string, file: string): Promise<LayoutDescription> {
  return (await import('./layout-yaml.js')).readLayoutYaml(text, file);
}

async function describe(
  text: string,
  file: string,
  formatsFor: FormatsFor,
  readYaml: typeof readYamlLayout,
): Promise<LayoutDescription> {
  const extension = path.extname(file).toLowerCase();
  if (text.trim() === '') throw new UserError('the layout file is empty', 'List its speakers.');
  if (text.trimEnd().split('\n', MOST_LINES + 1).length > MOST_LINES) {
    throw new UserError('the layout file has too many lines', `The limit is ${MOST_LINES}.`);
  }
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
    checkSize(text.length, 'the layout file', MOST_YAML_BYTES);
    return readYaml(text, file);
  }
  throw new UserError(
    formats.length > 0
      ? `this is no speaker layout in ${formats.map(({ name }) => name).join(' or ')} format`
      : `no plugin reads layouts from ${extension ? `"${extension}" files` : 'files with no extension'}`,
    "Periphon's own layout files end in .yaml. docs/layouts.md lists the other formats.",
  );
}

/** A name does not change the sound, so one in an unknown code page must not stop a show. */
function withoutUnreadableNames(
  description: LayoutDescription,
  file: string,
  warn: (problem: Problem) => void,
): LayoutDescription {
  const isUnreadable = ({ name }: { name?: string }): boolean =>
    name?.includes(UNREADABLE) ?? false;
  const mended = <T extends { name?: string }>(one: T): T =>
    isUnreadable(one) ? { ...one, name: undefined } : one;
  const first = description.speakers.find(isUnreadable);
  if (!first && !isUnreadable(description)) return description;
  warn({
    message: 'some names are in a code page that cannot be told, and are left out',
    fix: 'Save the file as UTF-8. In a spreadsheet, choose "CSV UTF-8".',
    origin: { file, line: first?.origin?.line },
  });
  return { ...mended(description), speakers: description.speakers.map(mended) };
}

/** The speakers that a `layout =` line names: a preset, our YAML, or a plugin's format. */
export async function loadLayout(
  spec: Located<string>,
  files: ShowFiles,
  formatsFor: FormatsFor,
  warn: (problem: Problem) => void = (problem) =>
    console.error(formatProblem(problem, 'warning: ')),
  readYaml = readYamlLayout,
): Promise<Layout> {
  let origin = spec.origin;
  try {
    // A file such as "ring 8.yaml" is no preset.
    const preset = /\.[a-z]+$/i.test(spec.value) ? undefined : presetLayout(spec.value);
    if (preset) return preset;
    const found = findFile(spec.value, files);
    const file = files.label(found);
    origin = { file };
    const written = await describe(files.readText(spec.value), file, formatsFor, readYaml);
    await giveWay();
    const description = withoutUnreadableNames(written, file, warn);
    const name = description.name?.trim() || path.parse(found).name;
    const checked = checkLayout(description, file);
    await giveWay();
    return createLayout({ ...checked, name });
  } catch (error) {
    throw locate(error, origin);
  }
}
