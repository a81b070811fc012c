import { signal } from '@preact/signals';
import type { DocumentChange } from 'periphon/sdk';
import { edit } from '../../link/files.js';
import type { FileView, ProjectView } from '../../protocol.js';
import { sheetOf, type Row, type Sheet, type Shown } from './sheet.js';

// These outlast the screen, so that one can leave Edit to listen and come back to the same cue.
export const shown = signal<Shown | undefined>(undefined);
/** A list may hold a cue twice, so its place tells which. */
export const picked = signal<{ readonly id: number; readonly at?: number } | undefined>(undefined);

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
  return rows.find((row) => row.id === id) ?? rows[Math.min(at, rows.length - 1)];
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
    const row = same.find((one) => one.entryIndex === entryIndex) ?? same.at(0);
    if (!row) throw new Error(`There is no ${sheet.kind} ${id} any more.`);
    return plan(sheet, row);
  });
}
