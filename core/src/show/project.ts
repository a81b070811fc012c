import fs from 'node:fs';
import path from 'node:path';
import type { SourceDescription } from '../sdk/index.js';
import { UserError } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import { readContent } from './content.js';
import { existingFiles, nearMisses, onDisk } from './disk.js';
import type { Buses, ProjectConfig, ProjectEntry, ShowConfig, SourceConfig } from './model.js';
import { Names } from './names.js';
import {
  findOwnFile,
  firstOf,
  readTree,
  warnOfMisplaced,
  warnOfNearMisses,
  yamlName,
} from './places.js';
import { treeOf } from './plain-tree.js';
import { References } from './references.js';
import { readRig, UNKNOWN_BUSES } from './rig.js';
import type { FileScope } from './show-files.js';
import { createShowFiles, isInsideShow, labelFor, outsideShowError } from './show-files.js';
import { inputSources, readSource, type SourceContext } from './sources.js';

const CONFIG_EXTENSIONS = ['.yaml', '.yml', '.txt'];
const CONTENT_FILES = ['project.yaml', 'project.yml'];
const SCRIPT_FILES = ['project.js', 'project.mjs', 'project.ts'];

export interface ProjectOptions {
  /** A config file to use in place of the entry's. */
  readonly config?: string;
  /** `config` came over the network, and must lie inside the show folder. */
  readonly confined?: boolean;
  /** A faulty source is no error, and gets a silent stand-in. */
  readonly standIns?: boolean;
}

function projectFolders(show: ShowConfig, { name }: ProjectEntry): string[] {
  return ['Projects', '_common/Projects', '.'].map((at) => path.join(show.folder, at, name));
}

/** A link counts as outside unless it is seen to end inside, so its target's fate stays hidden. */
function isReachable(show: string, file: string): boolean {
  if (!isInsideShow(show, file)) return false;
  let last = file;
  while (!fs.existsSync(path.dirname(last))) last = path.dirname(last);
  try {
    return fs.existsSync(last) || !fs.lstatSync(last).isSymbolicLink();
  } catch {
    return true;
  }
}

/** The full path of a project's config. Throws a `UserError` if there is none. */
export function findRig(
  show: ShowConfig,
  entry: ProjectEntry,
  problems: Problems,
  { config = entry.config, confined = false }: ProjectOptions = {},
): string {
  const name = config?.replaceAll('\\', '/') ?? `${path.basename(entry.name)}_config`;
  const isWhole = config !== undefined && /\.(txt|ya?ml|json)$/i.test(name);
  const forms = CONFIG_EXTENSIONS.map((extension) => name + extension);
  // A controller may go on asking for a text file after it has been converted.
  const rounds = isWhole ? [[name], [yamlName(name)]] : [config ? [...forms, name] : forms];
  const folders = [...projectFolders(show, entry), path.join(show.folder, 'Configs'), show.folder];
  const isAllowed = (file: string): boolean => !confined || isReachable(show.folder, file);
  const places = rounds.flatMap((names) =>
    folders.map((folder) => names.map((each) => path.resolve(folder, each))),
  );
  for (const candidates of places) {
    const found = existingFiles(candidates.filter(isAllowed)).filter(isAllowed);
    const file = firstOf(found, show.folder, problems);
    if (file && !confined) warnOfNearMisses(candidates, file, show.folder, problems);
    if (file) return file;
  }
  if (!places.flat().every(isAllowed)) throw outsideShowError(name);
  if (!confined) warnOfNearMisses(places.flat(), undefined, show.folder, problems);
  const searched = folders.map((folder) => `${labelFor(show.folder, folder)}/`).slice(0, -1);
  const quotes = config === undefined || isWhole ? '' : ' A name with spaces needs quotes.';
  throw new UserError(
    `cannot find ${isWhole ? name : `${name}.txt or .yaml`}, the config of project "${entry.name}"`,
    `Looked in ${searched.join(', ')} and the show folder.${quotes}`,
  );
}

/** The first folder with content. A show of one project may keep it beside its own config. */
export function findFolder(show: ShowConfig, entry: ProjectEntry): string {
  const own = projectFolders(show, entry);
  const existing = own.flatMap((folder) => onDisk(folder) ?? []);
  const hasContent = (folder: string): boolean =>
    existingFiles([...CONTENT_FILES, ...SCRIPT_FILES].map((n) => path.join(folder, n))).length > 0;
  const places = show.projects.length === 1 ? [...existing, show.folder] : existing;
  const hasNearMiss = (folder: string): boolean =>
    nearMisses(path.join(folder, CONTENT_FILES[0]), false).length > 0;
  return places.find(hasContent) ?? existing.at(0) ?? places.find(hasNearMiss) ?? own[0];
}

/**
 * Reads a project's config and content. What is faulty is left out and recorded. Undefined if its
 * config cannot be read at all.
 */
export function loadProject(
  show: ShowConfig,
  entry: ProjectEntry,
  problems: Problems,
  options: ProjectOptions = {},
): ProjectConfig | undefined {
  const wantedAt = options.config === undefined ? entry.origin : undefined;
  const file = problems.attempt(wantedAt, () => findRig(show, entry, problems, options));
  const tree = file && readTree(file, show.folder, problems, wantedAt);
  const { rig, buses } = tree
    ? readRig(tree, file, show.outputs.length, problems)
    : { rig: undefined, buses: UNKNOWN_BUSES };

  const folder = problems.attempt(entry.origin, () => findFolder(show, entry));
  if (folder === undefined) return undefined;
  const [contentFile, script] = [CONTENT_FILES, SCRIPT_FILES].map((names) =>
    findOwnFile(
      names.map((name) => path.join(folder, name)),
      show.folder,
      problems,
    ),
  );
  if (!contentFile) warnOfMisplaced(CONTENT_FILES[0], { show: show.folder, folder }, problems);
  const contentTree = contentFile && readTree(contentFile, show.folder, problems);
  const folders = file ? [folder, path.dirname(file)] : [folder];
  const context = contextFor(show, { show: show.folder, folders }, buses, problems);
  const bare = contentFile || script ? [] : inputSources(context.inputs, buses, entry.origin);
  const content = contentTree
    ? readContent(contentTree, rig, { ...context, standIns: options.standIns })
    : { sources: bare, mixes: [], parameters: [] };
  // `sources: []` is meant: cues bring their own files.
  const isListed =
    contentTree &&
    contentTree.kind === 'map' &&
    contentTree.entries.some(({ key, node }) => key === 'sources' && node.kind === 'list');
  const isBare = contentTree && !script && !isListed && content.sources.length === 0;
  if (isBare && problems.errors.length === 0) {
    const fix = 'List them under "sources:", or remove the file to play the system inputs.';
    problems.warn('the project has no sources', fix, { file: contentTree.origin.file });
  }
  if (!rig) return undefined;
  const files = contentFile ? [rig.file, contentFile] : [rig.file];
  const references = new References(content);
  return {
    ...{ entry, folder, buses, ...content, script, files },
    rig: references.inRig(rig),
    sources: content.sources.map((source) => references.inSource(source)),
    mixes: content.mixes.map((mix) => references.inMix(mix)),
  };
}

function contextFor(
  show: ShowConfig,
  scope: FileScope,
  buses: Buses,
  problems: Problems,
): SourceContext {
  return {
    inputs: show.inputs.length,
    sampleRate: show.sampleRate,
    files: createShowFiles(scope),
    buses,
    problems,
  };
}

/** Where a project's files are sought. */
export function scopeOf(show: ShowConfig, { folder, rig }: ProjectConfig): FileScope {
  return { show: show.folder, folders: [folder, path.dirname(rig.file)] };
}

/**
 * Reads a source that joins as the project plays. Its file must lie inside the show folder,
 * unless `trusted` is true, which only the host sets.
 */
export function readJoiningSource(
  show: ShowConfig,
  config: ProjectConfig,
  { trusted, ...description }: SourceDescription,
): SourceConfig {
  const problems = new Problems();
  const origin = { file: `${config.entry.base}/source/${description.name}` };
  const context = contextFor(
    show,
    { ...scopeOf(show, config), confined: trusted !== true },
    config.buses,
    problems,
  );
  // Its number is not its to choose, so no number may be its name.
  const source = readSource(treeOf(description, origin), 0, new Names('source', Infinity), context);
  problems.throwIfAny();
  // Only a side-chain names a source, and listing a thousand of them would hold up messages.
  const sources = source?.inserts.some(({ sidechain }) => sidechain) ? config.sources : [];
  if (source && description.name) return new References({ ...config, sources }).inSource(source);
  throw new UserError(
    'a source that joins needs a name',
    'Give it one that the project does not have.',
  );
}
