import { createHash } from 'node:crypto';
import { LIMITS, type Problem } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import { isFile } from './disk.js';
import { flatten, type FlatTree } from './flat-tree.js';
import { isYaml, parseTree } from './places.js';
import { readBytes, textOfBytes } from './text.js';

/** A file's full path, and its name as users see it. */
export interface NamedFile {
  readonly file: string;
  readonly label: string;
}

/** What a file holds, fit to pass between threads. */
export interface Content {
  readonly revision: string;
  readonly tree?: FlatTree;
  /** With a tree, they are only doubts. */
  readonly problems: readonly Problem[];
}

export const NO_FILE = '';
/** The revision of a file whose bytes cannot be had. It equals no other. */
export const UNREADABLE_FILE = '?';

export function bytesOf({ file, label }: NamedFile): Buffer | undefined {
  return isFile(file) ? readBytes(file, label, LIMITS.configBytes) : undefined;
}

export function revisionOf(bytes: Uint8Array | undefined): string {
  return bytes ? createHash('sha256').update(bytes).digest('hex').slice(0, 16) : NO_FILE;
}

export function contentOf(bytes: Buffer | undefined, label: string): Content {
  const problems = new Problems();
  const text = bytes && problems.attempt({ file: label }, () => textOfBytes(bytes, label));
  const hasTree = text !== undefined && (isYaml(label) || /config\.txt$/i.test(label));
  const tree = hasTree ? parseTree(text, label, problems) : undefined;
  return { revision: revisionOf(bytes), tree: tree && flatten(tree), problems: problems.errors };
}

/** Undefined if the file still has the revision `known`. */
export function readDocument(named: NamedFile, known?: string): Content | undefined {
  const problems = new Problems();
  const bytes = problems.attempt(undefined, () => bytesOf(named));
  if (problems.errors.length > 0) return { revision: UNREADABLE_FILE, problems: problems.errors };
  return revisionOf(bytes) === known ? undefined : contentOf(bytes, named.label);
}
