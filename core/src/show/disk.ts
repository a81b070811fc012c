import fs from 'node:fs';
import path from 'node:path';
import { didYouMean, findNamed, foldName, LIMITS, UserError } from '../sdk/index.js';

// The one way to find a file. Shows come from Macs and from Windows, where neither letter case nor
// the way in which an accent is stored tells two names apart.

/**
 * Files as this thread is to see them, in place of what is on disk: an edit that is being checked,
 * or that a render keeps to itself. Undefined stands for a file that is removed.
 */
export const drafts = new Map<string, Uint8Array | undefined>();

/** Some file systems stamp a folder only to the second. */
const LISTING_MS = 1000;
const LISTINGS_KEPT = 64;
/** Each hint weighs every name in the folder, and nobody reads more of them. */
const HINTS = 20;

interface Listing {
  readonly stamp: number;
  readonly until: number;
  /** By their folded forms. */
  readonly names: ReadonlyMap<string, readonly string[]>;
  hints: number;
}

/** Kept for a moment, so that a thousand missing files cost one look at their folder. */
const listings = new Map<string, Listing>();

function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFolder(file: string): boolean {
  return statOf(file)?.isDirectory() === true;
}

export function isFile(file: string): boolean {
  return drafts.has(file) ? drafts.get(file) !== undefined : statOf(file)?.isFile() === true;
}

function exists(file: string): boolean {
  return drafts.has(file) ? drafts.get(file) !== undefined : statOf(file) !== undefined;
}

function listingOf(folder: string): Listing {
  const stamp = statOf(folder)?.mtimeMs ?? 0;
  const known = listings.get(folder);
  if (known?.stamp === stamp && performance.now() < known.until) return known;
  const names = new Map<string, string[]>();
  try {
    for (const name of stamp ? fs.readdirSync(folder).sort() : [])
      names.set(foldName(name), [...(names.get(foldName(name)) ?? []), name]);
  } catch {
    // A folder that cannot be listed offers no other spellings.
  }
  if (listings.size >= LISTINGS_KEPT) listings.clear();
  const listing = { stamp, until: performance.now() + LISTING_MS, names, hints: HINTS };
  listings.set(folder, listing);
  return listing;
}

/** The path as it is spelt on disk, if it exists. Throws a `UserError` if it fits several. */
export function onDisk(file: string): string | undefined {
  if (file.length > LIMITS.pathLength)
    throw new UserError(
      "the file's name is too long",
      `The limit is ${LIMITS.pathLength} characters.`,
    );
  if (exists(file)) return file;
  const missing: string[] = [];
  let found = file;
  for (; !exists(found) && path.dirname(found) !== found; found = path.dirname(found))
    missing.push(path.basename(found));
  for (const part of missing.reverse()) {
    const alike = listingOf(found).names.get(foldName(part)) ?? [];
    const name = findNamed(alike, part, 'file or folder', String);
    if (name === undefined) return undefined;
    found = path.join(found, name);
  }
  return exists(found) ? found : undefined;
}

export function existingFiles(candidates: readonly string[]): string[] {
  const found = candidates.flatMap((file) => onDisk(file) ?? []);
  return [...new Set(found)].filter((file) => !isFolder(file));
}

/** What an editor adds to a name, often unseen. */
const ADDED = /^\.(txt|rtf|docx?|odt|pages|ya?ml|json|[mc]?[jt]s|csv|xml|wav|aiff?|flac|mp3)$/;
/** What is left after the stem of a name that was saved another way, copied or downloaded again. */
const OTHER_ENDING = /^s? ?(- ?)?(copy|\(\d+\))? ?(\.(txt|rtf|docx?|ya?ml|yalm|ymal|json))?$/;

/**
 * The files beside `file` that were probably meant to be it: its name with a second extension and,
 * if `loosely`, with another ending or a slip in it.
 */
export function nearMisses(file: string, loosely: boolean): string[] {
  const folder = onDisk(path.dirname(file));
  const wanted = foldName(path.basename(file));
  const { name: stem, ext } = path.parse(wanted);
  const isNear = (name: string): boolean => {
    if (name.startsWith(wanted) && ADDED.test(name.slice(wanted.length))) return true;
    if (!loosely || name === wanted) return false;
    if (name.trim() === wanted || name === stem.replace(/s$/, '') + ext) return true;
    return name.startsWith(stem) && OTHER_ENDING.test(name.slice(stem.length));
  };
  if (folder === undefined) return [];
  return [...listingOf(folder).names]
    .flatMap(([folded, names]) => (isNear(folded) ? names : []))
    .map((name) => path.join(folder, name))
    .filter(isFile);
}

/** `Did you mean "x"? ` for a file that is at none of `candidates`, or nothing. */
export function hintFor(candidates: readonly string[]): string {
  const name = path.basename(candidates[0]);
  for (const file of candidates) {
    const folder = onDisk(path.dirname(file));
    const listing = folder === undefined ? undefined : listingOf(folder);
    if (folder === undefined || !listing || listing.hints-- <= 0) continue;
    const [doubled] = nearMisses(file, false);
    if (doubled) return `Did you mean "${path.basename(doubled)}"? `;
    const names = [...listing.names.values()].flat();
    const near = names.filter((one) => didYouMean(name, [one]) && isFile(path.join(folder, one)));
    if (near.length > 0) return didYouMean(name, near);
  }
  return '';
}
