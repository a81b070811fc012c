// A cue file's values, as the rows of one list.
import { foldName, type DocumentPlace } from 'periphon/sdk';
import { listOf, textOf, valueAt } from '../../fields/values.js';
import { isMap, type Plain } from '../../protocol.js';

/** A list by its place in `lists`, or a whole section. With no `lists`, `cues` is the running order. */
export type Shown = number | 'cues' | 'subcues';

export interface Row {
  readonly id: number;
  readonly cue: Plain;
  /** In its section. */
  readonly index: number;
  /** What the list says of it. */
  readonly entry?: Plain;
  /** The entry's place in the list, where one is written. */
  readonly entryIndex?: number;
}

export interface Sheet {
  readonly top: Plain;
  readonly shown: Shown;
  readonly kind: 'cue' | 'subcue';
  readonly section: 'cues' | 'subcues';
  /** Every item of the section, as they are written. */
  readonly all: readonly Row[];
  readonly rows: readonly Row[];
  /** No list is written, so the order follows from the file's and from the numbers. */
  readonly implied: boolean;
  /** The item that an ID or a name leads to. */
  find(reference: Plain | undefined): Row | undefined;
}

export const nameOf = ({ cue }: Row): string => textOf(valueAt(cue, 'name'));

export const referenceIn = (entry: Plain): Plain | undefined =>
  isMap(entry) ? valueAt(entry, 'cue') : entry;

export const isNumeric = (reference: Plain | undefined): boolean =>
  /^\d+(\.\d+)?$/.test(textOf(reference));

export const entriesPlace = (list: number): DocumentPlace => ['lists', list, 'cues'];

/** The cues' own rule: whole numbers as they are written, and a point cue after the number below it. */
export function inRunningOrder(all: readonly Row[]): Row[] {
  const first: Row[] = [];
  const groups = new Map<Row, Row[]>();
  let group = first;
  for (const row of [...all].sort((a, b) => a.id - b.id)) {
    if (Number.isInteger(row.id)) groups.set(row, (group = []));
    group.push(row);
  }
  return [...first, ...all.flatMap((row) => groups.get(row) ?? [])];
}

/** By default, and where `wanted` is gone, it shows what player 1 runs. */
export function sheetOf(top: Plain, wanted?: Shown): Sheet {
  const lists = listOf(valueAt(top, 'lists'));
  const playedBy = (player: string): number =>
    lists.findIndex((list) => textOf(valueAt(list, 'player')) === player);
  const usual = [playedBy('1'), playedBy(''), 0].find((index) => index in lists) ?? 'cues';
  const shown = typeof wanted === 'number' && !(wanted in lists) ? usual : (wanted ?? usual);
  const section = shown === 'subcues' ? shown : 'cues';
  const all = listOf(valueAt(top, section)).map((cue, index): Row => ({
    id: Number(textOf(valueAt(cue, 'id'))),
    cue,
    index,
  }));
  const byId = new Map(all.map((row) => [row.id, row]));
  let byName: Map<string, Row> | undefined;
  const find: Sheet['find'] = (reference) =>
    isNumeric(reference)
      ? byId.get(Number(reference))
      : reference === undefined
        ? undefined
        : (byName ??= new Map(all.map((row) => [foldName(nameOf(row)), row]))).get(
            foldName(textOf(reference)),
          );

  const implied = shown === 'cues' && lists.length === 0;
  let rows = implied ? inRunningOrder(all) : all;
  if (typeof shown === 'number') {
    rows = listOf(valueAt(top, ...entriesPlace(shown))).flatMap((entry, entryIndex) => {
      const row = find(referenceIn(entry));
      return row ? { ...row, entry, entryIndex } : [];
    });
  }
  const kind = section === 'cues' ? 'cue' : 'subcue';
  return { top, shown, kind, section, all, rows, implied, find };
}
