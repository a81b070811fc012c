import fs from 'node:fs';
import path from 'node:path';
import { UserError, type ShowFiles, type YamlValue } from '../sdk/index.js';
import { hintFor, isFile, onDisk } from './disk.js';
import { readText } from './text.js';
import { parseYaml } from './yaml-value.js';

/** Plain data from which any thread can make the same `ShowFiles`. */
export interface FileScope {
  readonly show: string;
  /** Searched in order, before the show folder. */
  readonly folders: readonly string[];
  /** Set when names may have come over the network. */
  readonly confined?: boolean;
}

function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** Follows links as far as the path exists. */
function realPath(file: string): string {
  if (fs.existsSync(file) || path.dirname(file) === file) return fs.realpathSync(file);
  return path.join(realPath(path.dirname(file)), path.basename(file));
}

export function isInsideShow(show: string, file: string): boolean {
  return !file.includes('\0') && isWithin(realPath(show), realPath(path.resolve(show, file)));
}

export function outsideShowError(name: string): UserError {
  return new UserError(
    `"${name}" lies outside the show folder`,
    'A message may only name files inside it.',
  );
}

/** Relative to the show folder where the file lies inside it. */
export function labelFor(show: string, file: string): string {
  return isWithin(show, file) ? path.relative(show, file).replaceAll(path.sep, '/') || '.' : file;
}

export function createShowFiles({ show, folders, confined }: FileScope): ShowFiles {
  const label = (file: string): string => labelFor(show, file);
  const resolve = (name: string): string => {
    const places = [...new Set([...folders, show])];
    const candidates = places
      .map((folder) => path.resolve(folder, name.replaceAll('\\', '/')))
      .filter((file) => !confined || isInsideShow(show, file));
    if (candidates.length === 0) throw outsideShowError(name);
    // A file that is spelt just so comes first, wherever it lies.
    const exact = candidates.find(isFile);
    if (exact) return exact;
    for (const candidate of candidates) {
      const found = onDisk(candidate);
      if (found && isFile(found) && (!confined || isInsideShow(show, found))) return found;
    }
    const hint = confined ? '' : hintFor(candidates);
    throw new UserError(
      `cannot find the file "${name}"`,
      `${hint}Looked for ${[...new Set(candidates.map(label))].join(', ')}.`,
    );
  };
  return {
    resolve,
    label,
    readText(name: string): string {
      const file = resolve(name);
      return readText(file, label(file));
    },
    readYaml(name: string): YamlValue {
      const file = resolve(name);
      return parseYaml(readText(file, label(file)), label(file));
    },
  };
}
