import { didYouMean, foldName, UserError } from 'periphon/sdk';
import type { Book, Item, ItemKind, Items, Reference } from '../service/index.js';
import { roundCueNumber } from '../service/index.js';
import { remembered } from '../remembered.js';

export const CUE_FILE = 'cues.yaml';
export const VERSION = 1;

/** Where each kind of item stands in the file. */
export const SECTIONS = {
  cue: 'cues',
  subcue: 'subcues',
  cuelist: 'lists',
  trajectory: 'trajectories',
} as const satisfies Record<ItemKind, string>;

/** A hint compares the name with every other, so a large book gives them only for its first faults. */
const HINTED_COMPARISONS = 200_000;

export const titleOf = (kind: ItemKind, { id, name }: Item): string =>
  `${kind} ${id}${name && ` "${name}"`}`;

/** The items under each ID, and under each folded name. */
const indexOf = remembered((items: readonly Item[]) => {
  const found = new Map<Reference, Item[]>();
  for (const item of items) {
    for (const key of item.name ? [item.id, foldName(item.name)] : [item.id]) {
      const others = found.get(key);
      if (others) others.push(item);
      else found.set(key, [item]);
    }
  }
  return { found, compared: 0 };
});

const idsOf = (some: readonly Item[]): string =>
  [...some.slice(0, 20).map(({ id }) => id), ...(some.length > 20 ? ['...'] : [])].join(', ');

/** Of names that differ only in letter case or Unicode form, the one that is spelt the same. */
function matching<T extends Item>(items: readonly T[], reference: Reference): readonly T[] {
  const key = typeof reference === 'number' ? roundCueNumber(reference) : foldName(reference);
  const found = (indexOf(items).found.get(key) ?? []) as T[];
  const exact = found.length > 1 ? found.filter(({ name }) => name === reference) : found;
  return exact.length > 0 ? exact : found;
}

export function findIn<T extends Item>(
  items: readonly T[],
  kind: ItemKind,
  reference: Reference,
): T {
  const found = matching(items, reference);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    throw new UserError(
      `more than one ${kind} is named "${reference}"`,
      `Use an ID: ${idsOf(found)}.`,
    );
  }
  const named = typeof reference === 'string';
  const hinted = named && (indexOf(items).compared += items.length) < HINTED_COMPARISONS;
  const names = hinted ? items.flatMap(({ name }) => name || []) : [];
  throw new UserError(
    `there is no ${kind} ${named ? `"${reference}"` : roundCueNumber(reference)}`,
    didYouMean(String(reference), names) +
      (items.length > 0 ? `The IDs are ${idsOf(items)}.` : `Add it under "${SECTIONS[kind]}:".`),
  );
}

export const findItem = <Kind extends ItemKind>(
  book: Book,
  kind: Kind,
  reference: Reference,
): Items[Kind] => findIn<Items[Kind]>(book.items[kind], kind, reference);

/** Undefined where `findItem` would throw. */
export function peekItem<Kind extends ItemKind>(
  book: Book,
  kind: Kind,
  reference: Reference,
): Items[Kind] | undefined {
  const found = matching<Items[Kind]>(book.items[kind], reference);
  return found.length === 1 ? found[0] : undefined;
}
