import { didYouMean, UserError, type Seconds } from 'periphon/sdk';
import type { Book, Cue, Item, ItemKind, Items, Reference, Step } from '../service/index.js';

export const CUE_FILE = 'cues.yaml';
export const VERSION = 1;

/** Where each kind of item stands in the file. */
export const SECTIONS = {
  cue: 'cues',
  subcue: 'subcues',
  cuelist: 'lists',
  trajectory: 'trajectories',
} as const satisfies Record<ItemKind, string>;

export const titleOf = (kind: ItemKind, { id, name }: Item): string =>
  `${kind} ${id}${name && ` "${name}"`}`;

export function findIn<T extends Item>(
  items: readonly T[],
  kind: ItemKind,
  reference: Reference,
): T {
  const name = String(reference).toLowerCase();
  const found = items.filter((item) =>
    typeof reference === 'number' ? item.id === reference : item.name.toLowerCase() === name,
  );
  if (found.length === 1) return found[0];
  const ids = (some: readonly Item[]): string =>
    [...some.slice(0, 20).map(({ id }) => id), ...(some.length > 20 ? ['...'] : [])].join(', ');
  if (found.length > 1) {
    throw new UserError(
      `more than one ${kind} is named "${reference}"`,
      `Use an ID: ${ids(found)}.`,
    );
  }
  const names = typeof reference === 'string' ? items.map((item) => item.name) : [];
  throw new UserError(
    `there is no ${kind} ${typeof reference === 'string' ? `"${reference}"` : reference}`,
    didYouMean(name, names.filter(Boolean)) +
      (items.length > 0 ? `The IDs are ${ids(items)}.` : `Add it under "${SECTIONS[kind]}:".`),
  );
}

export const findItem = <Kind extends ItemKind>(
  book: Book,
  kind: Kind,
  reference: Reference,
): Items[Kind] => findIn<Items[Kind]>(book.items[kind], kind, reference);

/** A step, and when it is due after its cue is recalled. */
export interface TimedStep {
  readonly time: Seconds;
  readonly step: Step;
}

/** The cue's steps and those of everything it includes, in the order they happen. */
export function scheduleOf(book: Book, cue: Cue): TimedStep[] {
  const unfold = ({ steps }: Cue, start: Seconds): TimedStep[] =>
    steps.flatMap((step) => {
      const timed = { time: start + step.wait, step };
      if (step.kind !== 'cue' && step.kind !== 'subcue') return [timed];
      return [timed, ...unfold(findItem(book, step.kind, step.reference), timed.time)];
    });
  return unfold(cue, 0).sort((a, b) => a.time - b.time);
}

/** From the recall to the end of the last fade. */
export const lengthOf = (schedule: readonly TimedStep[]): Seconds =>
  schedule.reduce((end, { time, step }) => {
    return Math.max(end, time + (step.kind === 'set' ? step.fade : 0));
  }, 0);
