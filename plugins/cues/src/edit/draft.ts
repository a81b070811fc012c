import type { DocumentChange } from 'periphon/sdk';
import { SECTIONS } from '../book/lookup.js';
import type { Book, Item, ItemKind, Place } from '../service/index.js';

/** What an order is to change in the cue file. */
export interface Draft {
  /** The line that says what was done. */
  readonly summary: string;
  readonly changes: readonly DocumentChange[];
}

/** A book that has no fault holds every item of its file, in order. */
export function placeOf(book: Book, kind: ItemKind, item: Item): Place {
  const items: readonly Item[] = book.items[kind];
  return [SECTIONS[kind], items.indexOf(item)];
}
