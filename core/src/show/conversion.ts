import path from 'node:path';
import { LIMITS, UserError } from '../sdk/index.js';
import type { ProjectEntry, ShowConfig } from './model.js';
import { existingFiles, isFolder } from './disk.js';
import { isYaml, readTree, yamlName } from './places.js';
import { Problems, problemsOf } from '../sdk/problems.js';
import { findRig } from './project.js';
import { readRig } from './rig.js';
import { isInsideShow, labelFor } from './show-files.js';
import { locateShow, readShow } from './show.js';
import { foldKey, type TreeNode } from './tree.js';
import { rigToYaml, showToYaml } from './yaml-writer.js';

/** One text config as YAML, and the full path at which a show finds it. */
export interface Converted {
  readonly from: string;
  readonly to: string;
  readonly yaml: string;
}

function convertRig(
  from: string,
  tree: TreeNode,
  outputs: number,
  problems: Problems,
): Converted[] {
  readRig(tree, from, outputs, problems);
  return problems.errors.length > 0 ? [] : [{ from, to: yamlName(from), yaml: rigToYaml(tree) }];
}

function convertProjects(show: ShowConfig, problems: Problems): [Converted[], ProjectEntry[]] {
  const converted = new Map<string, Converted[]>();
  const entries = show.projects.map((entry) => {
    let from: string;
    try {
      from = findRig(show, entry, new Problems());
    } catch (error) {
      // A show may list projects that live on another machine.
      problems.warnings.push(...problemsOf(error, entry.origin));
      return entry;
    }
    // An earlier conversion hides the text that it was made from.
    if (!entry.config?.endsWith(path.extname(from))) from = textForm(from) ?? from;
    // A file outside the show may serve other shows too.
    const isShared = path.isAbsolute(entry.config ?? '') || !isInsideShow(show.folder, from);
    if (isYaml(from) || isShared) return entry;
    if (!converted.has(from)) {
      const tree = readTree(from, show.folder, problems, entry.origin);
      converted.set(from, tree ? convertRig(from, tree, show.outputs.length, problems) : []);
    }
    return entry.config === undefined ? entry : { ...entry, config: yamlName(entry.config) };
  });
  return [[...converted.values()].flat(), entries];
}

function textForm(file: string): string | undefined {
  return existingFiles([file.replace(/\.ya?ml$/i, '.txt')]).at(0);
}

function isRig(tree: TreeNode): boolean {
  const keys = tree.kind === 'map' ? tree.entries.map(({ key }) => foldKey(key)) : [];
  return !keys.includes('configs') && !keys.includes('projects');
}

/**
 * Converts one config file, or with `whole`, a show's config and those of its projects. Nothing is
 * written, and the result is of no use if `problems` gains an error.
 */
export function convertConfigs(given: string, whole: boolean, problems: Problems): Converted[] {
  const texts = ['am_config.txt', 'Configs/am_config.txt'].map((name) => path.resolve(given, name));
  const text = isFolder(given) ? existingFiles(texts).at(0) : undefined;
  const location = text ? { folder: path.resolve(given), file: text } : locateShow(given, problems);
  if (!location) return [];
  const { folder, file: from } = location;
  if (isYaml(from)) {
    throw new UserError(
      `${labelFor(process.cwd(), from)} is YAML already`,
      "Name a config in Asset Manager's text syntax, or a show that has an am_config.txt.",
    );
  }
  const tree = readTree(from, folder, problems);
  if (!tree) return [];
  if (!isFolder(given) && isRig(tree)) return convertRig(from, tree, LIMITS.channels, problems);
  const show = readShow(tree, location, problems);
  if (!show) return [];
  const [rigs, projects] = whole ? convertProjects(show, problems) : [[], show.projects];
  if (problems.errors.length > 0) return [];
  const isMain = path.basename(from).toLowerCase() === 'am_config.txt';
  const to = isMain ? path.join(folder, 'periphon.yaml') : yamlName(from);
  return [{ from, to, yaml: showToYaml(tree, projects) }, ...rigs];
}
