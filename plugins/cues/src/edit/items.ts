import { UserError } from 'periphon/sdk';
import { findItem, SECTIONS, titleOf } from '../book/lookup.js';
import { library } from '../lazy.js';
import {
  MAX_ID,
  type CueList,
  type Item,
  type ItemKind,
  type Reference,
} from '../service/index.js';
import type { Draft } from './draft.js';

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

/** A new cue also joins the end of `list`, so that Go can reach it. */
export function createItem(
  draft: Draft,
  { kind, id: wanted, name }: { kind: ItemKind; id?: number; name: string },
  list: CueList | undefined,
): string {
  const { items } = draft.book;
  const id = freeId(items[kind], kind, wanted);
  draft.list([SECTIONS[kind]]).add(draft.node({ id, ...(name && { name }), ...BLANK[kind] }));
  const written = kind === 'cue' && items.cuelist.find((other) => other.id === list?.id);
  if (written) draft.list([...written.place, 'cues']).add(draft.node(id));
  return `created ${kind} ${id}`;
}

export function duplicateItem(draft: Draft, kind: ItemKind, reference: Reference): string {
  const { isMap, visit } = library('yaml');
  const item = findItem(draft.book, kind, reference);
  const id = freeId(draft.book.items[kind], kind);
  const copy = draft.at(item.place).clone();
  if (!isMap(copy)) throw new UserError(`${titleOf(kind, item)} is a YAML alias`);
  // A repeated anchor would take over the original's aliases.
  visit(copy, { Value: (_, node) => void (node.anchor = undefined) });
  copy.set('id', id);
  copy.delete('player');
  if (item.name) copy.set('name', `${item.name} (${id})`);
  draft.list([SECTIONS[kind]]).add(copy);
  return `copied ${titleOf(kind, item)} to ${kind} ${id}`;
}

export function renameItem(
  draft: Draft,
  kind: ItemKind,
  reference: Reference,
  name: string,
): string {
  const item = findItem(draft.book, kind, reference);
  const node = draft.at(item.place);
  if (!library('yaml').isMap(node)) throw new UserError(`${titleOf(kind, item)} is a YAML alias`);
  if (node.has('name')) draft.replace([...item.place, 'name'], name);
  else node.items.splice(1, 0, draft.document.createPair('name', name));
  return `renamed ${titleOf(kind, item)} to "${name}"`;
}

/** A cue leaves its lists too. Anything else that refers to the item gets the edit refused. */
export function deleteItem(draft: Draft, kind: ItemKind, reference: Reference): string {
  const { book } = draft;
  const item = findItem(book, kind, reference);
  for (const { entries, place } of kind === 'cue' ? book.items.cuelist : []) {
    const stays = entries.map(({ cue }) => findItem(book, 'cue', cue) !== item);
    if (stays.every(Boolean)) continue;
    const list = draft.list([...place, 'cues']);
    list.items = list.items.filter((_, index) => stays[index]);
  }
  draft.list([SECTIONS[kind]]).delete(book.items[kind].findIndex((other) => other === item));
  return `deleted ${titleOf(kind, item)}`;
}
