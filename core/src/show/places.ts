import fs from 'node:fs';
import path from 'node:path';
import type { Origin } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import { labelFor } from './show-files.js';
import { parseTextTree } from './text-tree.js';
import { readText } from './text.js';
import type { TreeNode } from './tree.js';
import { parseYamlTree } from './yaml-tree.js';

// Finding a show's config files, and reading each in its own syntax.

export function isYaml(file: string): boolean {
  return /\.(ya?ml|json)$/i.test(file);
}

/** The name that a text config has once it is converted. */
export function yamlName(file: string): string {
  return isYaml(file) ? file : `${file.replace(/\.txt$/i, '')}.yaml`;
}

export function isFolder(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isDirectory();
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/**
 * The path as it is spelt on disk, if it exists. Shows come from Macs, where neither letter case
 * nor the way in which an accent is stored tells two names apart.
 */
export function onDisk(file: string): string | undefined {
  if (fs.existsSync(file)) return file;
  const fold = (name: string): string => name.normalize().toLowerCase();
  let found = path.parse(file).root;
  for (const part of file.slice(found.length).split(path.sep)) {
    const name = fs.existsSync(path.join(found, part))
      ? part
      : namesIn(found).find((other) => fold(other) === fold(part));
    if (name === undefined) return undefined;
    found = path.join(found, name);
  }
  return fs.existsSync(found) ? found : undefined;
}

export function existingFiles(candidates: readonly string[]): string[] {
  const found = candidates.flatMap((file) => onDisk(file) ?? []);
  return [...new Set(found)].filter((file) => !isFolder(file));
}

/** The first of several forms of one file. An edit to another would do nothing, so they warn. */
export function firstOf(files: string[], show: string, problems: Problems): string | undefined {
  for (const other of files.slice(1)) {
    problems.warn(
      `this file is ignored, because ${labelFor(show, files[0])} comes first`,
      'Remove or rename the one that you do not use.',
      { file: labelFor(show, other) },
    );
  }
  return files.at(0);
}

/** `wantedAt` is the line that named the file. */
export function readTree(
  file: string,
  show: string,
  problems: Problems,
  wantedAt?: Origin,
): TreeNode | undefined {
  const label = labelFor(show, file);
  const text = problems.attempt(wantedAt, () => readText(file, label));
  if (text === undefined) return undefined;
  return (isYaml(file) ? parseYamlTree : parseTextTree)(text, label, problems);
}
