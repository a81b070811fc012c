// What the list's buttons and keys do.
import * as changes from './changes.js';
import { editRow, editSheet, picked, type OpenBook } from './selection.js';
import type { Row } from './sheet.js';

const titleOf = ({ sheet }: OpenBook, { id }: Row): string => `${sheet.kind} ${id}`;

export async function addCue(book: OpenBook, after: Row | undefined): Promise<void> {
  let id = 0;
  await editSheet(book, `added a ${book.sheet.kind}`, (sheet) => {
    const row = sheet.rows.find((one) => one.id === after?.id);
    id = changes.freeId(sheet, row);
    return changes.add(sheet, { id }, row);
  });
  picked.value = { id };
}

export async function duplicateCue(book: OpenBook, original: Row): Promise<void> {
  let id = 0;
  await editRow(book, original, `duplicated ${titleOf(book, original)}`, (sheet, row) =>
    changes.duplicate(sheet, row, (id = changes.freeId(sheet, row))),
  );
  picked.value = { id };
}

export function deleteCue(book: OpenBook, row: Row): Promise<void> {
  picked.value = { id: row.id, at: book.sheet.rows.indexOf(row) };
  return editRow(book, row, `deleted ${titleOf(book, row)}`, changes.remove);
}

export function moveCue(book: OpenBook, moved: Row, by: number): Promise<void> {
  picked.value = { id: moved.id };
  return editRow(book, moved, `moved ${titleOf(book, moved)}`, (sheet, row) => {
    const from = sheet.rows.indexOf(row);
    const to = Math.min(Math.max(from + by, 0), sheet.rows.length - 1);
    return to === from ? [] : changes.move(sheet, row, to);
  });
}

export async function renumberCues(book: OpenBook, row: Row): Promise<void> {
  const id = changes.countedIds(book.sheet).get(row.id) ?? row.id;
  await editSheet(book, `renumbered the ${book.sheet.section}`, changes.renumberAll);
  picked.value = { id };
}
