import { UserError, type DocumentChange } from 'periphon/sdk';
import { cuesOf } from '../book/lists.js';
import { findItem, SECTIONS, titleOf } from '../book/lookup.js';
import type { Book, CueList, Item, ItemKind, Reference } from '../service/index.js';
import { MAX_ID } from '../service/index.js';
import { placeOf, type Draft } from './draft.js';

const BLANK = {
  cue: { steps: [] },
  subcue: { steps: [] },
  cuelist: { cues: [] },
  trajectory: { points: [{ time: 0, x: 0, y: 1000 }] },
};

function freeId(items: readonly Item[], kind: ItemKind, wanted?: number): number {
  const id = wanted ?? items.reduce((most, item) => Math.max(most, Math.floor(item.id)), 0) + 1;
  if (id <= MAX_ID && items.every((item) => item.id !== id)) return id;
  throw new UserError(`${kind} ${Math.min(id, MAX_ID)} exists`, 'Give an ID that is free.');
}

/** A point cue goes after the highest number below it, and any other at the end. */
function indexFor(id: number, items: readonly Item[]): number {
  if (Number.isInteger(id)) return items.length;
  const below = items.reduce((most, item) => (item.id < id ? Math.max(most, item.id) : most), -1);
  return items.findLastIndex((item) => item.id === below) + 1;
}

/** A new cue also joins `list`, so that Go can reach it. */
export function createItem(
  book: Book,
  { kind, id: wanted, name }: { kind: ItemKind; id?: number; name: string },
  list: CueList | undefined,
): Draft {
  const { items } = book;
  const id = freeId(items[kind], kind, wanted);
  const value = { id, name: name || undefined, ...BLANK[kind] };
  const changes: DocumentChange[] = [
    { insert: [SECTIONS[kind]], value, index: indexFor(id, items[kind]) },
  ];
  const written = kind === 'cue' && items.cuelist.find((other) => other.id === list?.id);
  if (written) {
    const index = indexFor(id, cuesOf(book, written));
    changes.push({ insert: [...placeOf(book, 'cuelist', written), 'cues'], value: id, index });
  }
  return { summary: `created ${kind} ${id}`, changes };
}

export function duplicateItem(book: Book, kind: ItemKind, reference: Reference): Draft {
  const item = findItem(book, kind, reference);
  const id = freeId(book.items[kind], kind);
  const copy = [SECTIONS[kind], book.items[kind].length];
  const changes: DocumentChange[] = [
    { copy: placeOf(book, kind, item) },
    { remove: [...copy, 'player'] },
    { set: [...copy, 'id'], value: id },
  ];
  if (item.name) changes.push({ set: [...copy, 'name'], value: `${item.name} (${id})` });
  return { summary: `copied ${titleOf(kind, item)} to ${kind} ${id}`, changes };
}

export function renameItem(book: Book, kind: ItemKind, reference: Reference, name: string): Draft {
  const item = findItem(book, kind, reference);
  const changes = [{ set: [...placeOf(book, kind, item), 'name'], value: name, after: 'id' }];
  return { summary: `renamed ${titleOf(kind, item)} to "${name}"`, changes };
}

/** A cue leaves its lists too. Anything else that refers to the item gets the edit refused. */
export function deleteItem(book: Book, kind: ItemKind, reference: Reference): Draft {
  const item = findItem(book, kind, reference);
  const entries = (kind === 'cue' ? book.items.cuelist : []).flatMap((list) =>
    cuesOf(book, list).flatMap((cue, index) =>
      cue === item ? { remove: [...placeOf(book, 'cuelist', list), 'cues', index] } : [],
    ),
  );
  // From the last, so that no removal moves the next.
  const changes = [...entries.reverse(), { remove: placeOf(book, kind, item) }];
  return { summary: `deleted ${titleOf(kind, item)}`, changes };
}
