import path from 'node:path';
import type { Origin } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import { existingFiles, nearMisses } from './disk.js';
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

/** Warns of each file that was probably meant to be one of `forms`. `found` is the one in use. */
export function warnOfNearMisses(
  forms: readonly string[],
  found: string | undefined,
  show: string,
  problems: Problems,
): void {
  const named = new Set(existingFiles(forms));
  for (const form of forms) {
    for (const miss of nearMisses(form, found === undefined && /\.yaml$|config\.txt$/.test(form))) {
      if (named.has(miss)) continue;
      named.add(miss);
      problems.warn(
        `this file is ignored, because its name is not ${path.basename(form)}`,
        'Rename it, or remove it. Windows and macOS may hide the last part of a name.',
        { file: labelFor(show, miss) },
      );
    }
  }
}

/** A file that goes by its name alone, such as project.yaml, in the first of its `forms`. */
export function findOwnFile(
  forms: readonly string[],
  show: string,
  problems: Problems,
): string | undefined {
  return problems.attempt({ file: labelFor(show, path.dirname(forms[0])) }, () => {
    const found = firstOf(existingFiles(forms), show, problems);
    warnOfNearMisses(forms, found, show, problems);
    return found;
  });
}

/** Warns of a file that lies in the show's folder or in `usual`, while it is sought in `folder`. */
export function warnOfMisplaced(
  name: string,
  { show, folder, usual = folder }: { show: string; folder: string; usual?: string },
  problems: Problems,
): void {
  const others = [show, usual].map((other) => path.join(other, name));
  for (const file of problems.attempt(undefined, () => existingFiles(others)) ?? [])
    problems.warn(
      `this file is ignored, because a project's ${name} lies in the folder of its content`,
      `Move it to ${labelFor(show, folder)}/, or remove it.`,
      { file: labelFor(show, file) },
    );
}

export function parseTree(text: string, label: string, problems: Problems): TreeNode | undefined {
  return (isYaml(label) ? parseYamlTree : parseTextTree)(text, label, problems);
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
  return text === undefined ? undefined : parseTree(text, label, problems);
}
