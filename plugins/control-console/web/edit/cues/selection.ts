import { signal } from '@preact/signals';
import type { DocumentChange } from 'periphon/sdk';
import { edit } from '../../link/files.js';
import type { FileView, ProjectView } from '../../protocol.js';
import { sheetOf, type Row, type Sheet, type Shown } from './sheet.js';

// These outlast the screen, so that one can leave Edit to listen and come back to the same cue.
export const shown = signal<Shown | undefined>(undefined);
export const picked = signal<Picked | undefined>(undefined);

interface Picked {
  readonly id: number;
  /** A list may hold a cue twice, so its place tells which. */
  readonly at?: number;
  /** The numbers that it had before, latest first. It may have one of them again, or still. */
  readonly former?: readonly number[];
}

const pickedIds = (): number[] =>
  picked.value ? [picked.value.id, ...(picked.value.former ?? [])] : [];

/** Call it before the edit, so that the cue stays picked whatever comes of that. */
export function followRenumbering(row: Row, id: number): void {
  const former = pickedIds().includes(row.id) ? pickedIds() : [row.id];
  picked.value = { id, former };
}

/** It outlasts a new number, so that the inspector keeps its focus and what is being typed. */
export const identityOf = ({ id }: Row): number =>
  pickedIds().includes(id) ? (pickedIds().at(-1) ?? id) : id;

/** The cue file on the screen. */
export interface OpenBook {
  readonly project: ProjectView;
  readonly view: FileView;
  readonly sheet: Sheet;
}

/** The row with that number or, if there is none now, the one in its place. */
export function pickedRow({ rows }: Sheet): Row | undefined {
  const { id, at = 0 } = picked.value ?? {};
  if (rows[at]?.id === id) return rows[at];
  const found = pickedIds().map((one) => rows.find((row) => row.id === one));
  return found.find(Boolean) ?? rows[Math.min(at, rows.length - 1)];
}

export function editSheet(
  { view, sheet }: OpenBook,
  summary: string,
  plan: (sheet: Sheet) => readonly DocumentChange[],
): Promise<void> {
  // A list that an earlier edit has written down stands for the order that was implied.
  const wanted = sheet.implied ? undefined : sheet.shown;
  return edit(view.file, summary, (top) => plan(top === sheet.top ? sheet : sheetOf(top, wanted)));
}

/** The row is found again at the edit's turn, since those before it may have moved it. */
export function editRow(
  book: OpenBook,
  { id, entryIndex }: Row,
  summary: string,
  plan: (sheet: Sheet, row: Row) => readonly DocumentChange[],
): Promise<void> {
  return editSheet(book, summary, (sheet) => {
    const same = sheet.rows.filter((row) => row.id === id);
    const row =
      same.find((one) => one.entryIndex === entryIndex) ??
      same.at(0) ??
      (picked.value?.former?.includes(id) ? pickedRow(sheet) : undefined);
    if (!row) throw new Error(`There is no ${sheet.kind} ${id} any more.`);
    return plan(sheet, row);
  });
}
