import { remembered } from '../remembered.js';
import type { Book, Cue, CueList } from '../service/index.js';
import { findItem } from './lookup.js';

/**
 * Whole numbers keep the order they are written in. A point cue comes after the highest number
 * below it, wherever it is written.
 */
function inRunningOrder(cues: readonly Cue[]): Cue[] {
  const first: Cue[] = [];
  const groups = new Map<Cue, Cue[]>();
  let group = first;
  for (const cue of [...cues].sort((a, b) => a.id - b.id)) {
    if (Number.isInteger(cue.id)) groups.set(cue, (group = []));
    group.push(cue);
  }
  return [...first, ...cues.flatMap((cue) => groups.get(cue) ?? [])];
}

const everyCue = remembered((cues: readonly Cue[]): CueList => {
  const entries = inRunningOrder(cues).map(({ id, origin }) => ({ cue: id, origin }));
  return { id: 0, name: 'Cues', origin: { file: '' }, loop: false, entries };
});

/** The book's lists. One that has none has every cue in one. */
export const listsOf = ({ items }: Book): readonly CueList[] =>
  items.cuelist.length > 0 ? items.cuelist : [everyCue(items.cue)];

/** The list that the cue file gives a player. */
export function listFor(book: Book, player: number): CueList | undefined {
  const lists = listsOf(book);
  const named = lists.find((list) => list.player === player);
  return named ?? (player === 1 ? lists.find((list) => list.player === undefined) : undefined);
}

const cuesByList = remembered((book: Book) =>
  remembered(({ entries }: CueList) => entries.map(({ cue }) => findItem(book, 'cue', cue))),
);

/** The cue of each entry. */
export const cuesOf = (book: Book, list: CueList): readonly Cue[] => cuesByList(book)(list);
