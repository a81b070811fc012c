// How steps name the sounds that `file` steps start.
import path from 'node:path';
import { foldName, type Steps } from 'periphon/sdk';
import { remembered } from '../remembered.js';
import type { Assignment, Book, Sound, Step } from '../service/index.js';

/** A name is part of an OSC address. */
export const NOT_IN_A_NAME = /[/#*,?[\]{}\n]/g;

const NAMED_SOURCE = /^(?:(\/.*?)\/)?source\/([^/]+)\/(.+)$/;

const baseName = (file: string): string => path.posix.basename(file.replaceAll('\\', '/'));

export const defaultName = (file: string): string =>
  path.posix.parse(baseName(file)).name.replace(NOT_IN_A_NAME, '-').trim() || 'sound';

const keyOf = (base: string, name: string): string => `${base}\n${foldName(name)}`;

/** A sound answers to its name, and to its file's. */
const keysOf = remembered(({ project, name, source: { file } }: Sound) =>
  [name, file, baseName(file)].map((one) => keyOf(project, one)),
);

export const answersTo = (sound: Sound, base: string, name: string): boolean =>
  keysOf(sound).includes(keyOf(base, name));

const keysByBook = new WeakMap<Book, Set<string>>();

/** Finds the names of a book's sounds. In one go, that holds up messages in a long book. */
export function* indexSounds(book: Book): Steps<Set<string>> {
  const keys = new Set<string>();
  for (const cues of [book.items.subcue, book.items.cue])
    for (const { steps } of cues) {
      for (const step of steps)
        if (step.kind === 'file') for (const key of keysOf(step.sound)) keys.add(key);
      yield;
    }
  keysByBook.set(book, keys);
  return keys;
}

function keysIn(book: Book): Set<string> {
  const known = keysByBook.get(book);
  if (known) return known;
  for (const steps = indexSounds(book); ;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export const hasSounds = (book: Book): boolean => keysIn(book).size > 0;

/** Whether a `file` step of the book starts a sound of that name. */
export const hasSound = (book: Book, base: string, name: string): boolean =>
  keysIn(book).has(keyOf(base, name));

/** Whether every name that a sound had in `before` is still one. */
export function* keepsSounds(before: Book, after: Book): Steps<boolean> {
  for (const key of keysIn(before)) {
    if (!keysIn(after).has(key)) return false;
    yield;
  }
  return true;
}

/** The project, the source's name or number, and the rest, for a path below a source. */
export function splitNamed(text: string, home: string): [string, string, string] | undefined {
  const [, base = home, name, leaf] = NAMED_SOURCE.exec(text) ?? ([] as undefined[]);
  return name && leaf ? [base, name, leaf] : undefined;
}

/** The point of a sound that an assignment sets, if it does. */
export function leafSetBy(
  sound: Sound,
  { address, sources }: Pick<Assignment, 'address' | 'sources'>,
  home: string,
): string | undefined {
  const [base, name, leaf] = splitNamed(address, home) ?? [];
  if (!sources) return base && name && answersTo(sound, base, name) ? leaf : undefined;
  const names = sources.picks.filter((pick) => typeof pick === 'string');
  return names.some((one) => answersTo(sound, sources.project ?? home, one)) ? address : undefined;
}

export function isNamedBy(sound: Sound, step: Step, home: string): boolean {
  if (step.kind === 'set') return step.assignments.some((one) => leafSetBy(sound, one, home));
  if (step.kind === 'do' && step.order.verb === 'set') return !!leafSetBy(sound, step.order, home);
  return 'sources' in step && !!leafSetBy(sound, { address: 'state', sources: step.sources }, home);
}

/** Equal for sounds that one source could play. */
export const identityOf = remembered(({ project, name, source }: Sound) =>
  JSON.stringify([project, name, source]),
);
