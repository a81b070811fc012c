// What a person would type into the cue file, for each thing that the screen does to its cues.
import { foldName, type DocumentChange, type PlainValue } from 'periphon/sdk';
import { listOf, textOf, valueAt } from '../../fields/values.js';
import { isMap } from '../../protocol.js';
import { referencesIn } from './references.js';
import {
  entriesPlace,
  inRunningOrder,
  nameOf,
  referenceIn,
  type Row,
  type Sheet,
} from './sheet.js';

type Changes = DocumentChange[];

/** A number between `after` and the next, with as few decimals as will do. At the end, the next whole one. */
export function freeId({ all, rows }: Sheet, after?: Row): number {
  const whole = Math.floor(all.reduce((most, { id }) => Math.max(most, id || 0), 0)) + 1;
  if (!after || after === rows.at(-1)) return whole;
  const above = all.reduce(
    (least, { id }) => (id > after.id ? Math.min(least, id) : least),
    Math.floor(after.id) + 1,
  );
  const tries = [1, 2, 3].map((decimals) => Number(((after.id + above) / 2).toFixed(decimals)));
  return tries.find((id) => id > after.id && id < above) ?? whole;
}

/** A name must lead to one cue. */
export function freeName({ all }: Sheet, wanted: string): string {
  const taken = new Set(all.map((row) => foldName(nameOf(row))));
  let name = wanted;
  for (let number = 2; taken.has(foldName(name)); number++) name = `${wanted} ${number}`;
  return name;
}

const following = (index: number | undefined): number | undefined =>
  index === undefined ? undefined : index + 1;

function joinList({ shown }: Sheet, id: number, after?: Row): Changes {
  if (typeof shown !== 'number') return [];
  return [{ insert: entriesPlace(shown), value: id, index: following(after?.entryIndex) }];
}

export function add(
  sheet: Sheet,
  cue: { readonly id: number; readonly name?: string; readonly steps?: PlainValue },
  after?: Row,
): Changes {
  const insert = { insert: [sheet.section], value: cue, index: following(after?.index) };
  return [insert, ...joinList(sheet, cue.id, after)];
}

export function duplicate(sheet: Sheet, row: Row, id: number): Changes {
  const copy = [sheet.section, row.index + 1];
  const name = nameOf(row) && freeName(sheet, nameOf(row));
  return [
    { copy: [sheet.section, row.index], index: row.index + 1 },
    { set: [...copy, 'id'], value: id },
    ...(name ? [{ set: [...copy, 'name'], value: name }] : []),
    ...joinList(sheet, id, row),
  ];
}

/** The place in `controls` of the MIDI button that fires a cue, or -1. */
export function triggerOf(sheet: Sheet, row: Row): number {
  return listOf(valueAt(sheet.top, 'controls')).findIndex((control) => {
    const [, kind, name] =
      /^recall\s+(\w+)\s+"?(.*?)"?$/i.exec(textOf(valueAt(control, 'press'))) ?? [];
    return (
      valueAt(control, 'midi') !== undefined &&
      kind === sheet.kind &&
      sheet.find(name)?.id === row.id
    );
  });
}

export function setTrigger(sheet: Sheet, row: Row, midi: PlainValue | undefined): Changes {
  const index = triggerOf(sheet, row);
  if (midi === undefined) return index < 0 ? [] : [{ remove: ['controls', index] }];
  if (index >= 0) return [{ set: ['controls', index, 'midi'], value: midi }];
  return [{ insert: ['controls'], value: { midi, press: `recall ${sheet.kind} ${row.id}` } }];
}

const writeList = (entries: readonly PlainValue[]): Changes => [
  { insert: ['lists'], value: { id: 1, name: 'Cues', cues: entries } },
];

/** A point cue may lose its place with the cue that it came after, unless the order is written down. */
function keepOrderWithout({ implied, all, rows }: Sheet, gone: Row): Changes {
  if (!implied) return [];
  const rest = rows.filter((row) => row !== gone);
  const left = inRunningOrder(all.filter((row) => row !== gone));
  return left.every((row, index) => row === rest[index]) ? [] : writeList(rest.map(({ id }) => id));
}

/** It leaves its lists and its MIDI button. If a step still names it, the host refuses. */
export function remove(sheet: Sheet, row: Row): Changes {
  const entries = referencesIn(sheet)
    .filter(({ place, row: { id } }) => place[0] === 'lists' && id === row.id)
    .map(({ place }) => ({ remove: place.slice(0, 4) }));
  // From the last, so that no removal moves the next.
  return [
    ...entries.reverse(),
    ...setTrigger(sheet, row, undefined),
    { remove: [sheet.section, row.index] },
    ...keepOrderWithout(sheet, row),
  ];
}

/** `to` is its place among the rows afterwards. */
export function move(sheet: Sheet, row: Row, to: number): Changes {
  const { rows, shown, section } = sheet;
  if (typeof shown === 'number')
    return [
      { move: [...entriesPlace(shown), row.entryIndex ?? 0], index: rows[to].entryIndex ?? 0 },
    ];
  if (!sheet.implied || rows.every(({ id }) => Number.isInteger(id)))
    return [{ move: [section, row.index], index: to }];
  // Point cues would sort themselves back, so the order has to be written down.
  const ids = rows.filter((other) => other !== row).map(({ id }) => id);
  ids.splice(to, 0, row.id);
  return writeList(ids);
}

/** Sets a key of a row's entry, such as `follow`. The first one needs the list written down. */
export function setInEntry(
  sheet: Sheet,
  row: Row,
  key: string,
  value: PlainValue | undefined,
): Changes {
  const { shown, rows } = sheet;
  const { entry = row.id, entryIndex = 0 } = row;
  const keyed = { cue: referenceIn(entry), [key]: value };
  if (typeof shown !== 'number')
    return value === undefined
      ? []
      : writeList(rows.map((other) => (other === row ? keyed : other.id)));
  const place = [...entriesPlace(shown), entryIndex];
  if (!isMap(entry)) return value === undefined ? [] : [{ set: place, value: keyed }];
  if (value !== undefined) return [{ set: [...place, key], value }];
  // Days mean nothing without their time.
  const gone = key === 'time' ? [key, 'days'] : [key];
  const kept = Object.keys(entry).filter((other) => !gone.includes(other.toLowerCase()));
  if (kept.length === 1) return [{ set: place, value: keyed.cue ?? row.id }];
  return gone.map((one) => ({ remove: [...place, one] }));
}

/** `ids` maps old numbers to new ones. */
export function renumber(sheet: Sheet, ids: ReadonlyMap<number, number>): Changes {
  const newId = ({ id }: Row): number => ids.get(id) ?? id;
  const own = sheet.all
    .filter((row) => newId(row) !== row.id)
    .map((row) => ({ set: [sheet.section, row.index, 'id'], value: newId(row) }));
  const others = referencesIn(sheet)
    .filter(({ row, byName }) => !byName && newId(row) !== row.id)
    .map(({ place, row, leadingTo }) => ({ set: place, value: leadingTo(newId(row)) }));
  return [...own, ...others];
}

/** Numbers from 1 in the order shown, passing over those of cues that are not in it. */
export function countedIds({ all, rows }: Sheet): Map<number, number> {
  const shown = new Set(rows.map(({ id }) => id));
  const taken = new Set(all.map(({ id }) => id).filter((id) => !shown.has(id)));
  let next = 0;
  return new Map(
    [...shown].map((id) => {
      while (taken.has(++next));
      return [id, next];
    }),
  );
}

export function renumberAll(sheet: Sheet): Changes {
  const changes = renumber(sheet, countedIds(sheet));
  if (!sheet.implied) return changes;
  // Whole numbers run as they are written, so a point cue that stood elsewhere moves to its place.
  const written = [...sheet.all];
  sheet.rows.forEach((row, index) => {
    if (written[index] === row) return;
    const from = written.indexOf(row);
    written.splice(index, 0, ...written.splice(from, 1));
    changes.push({ move: ['cues', from], index });
  });
  return changes;
}

/** What called it by its name now calls it by its number. */
export function rename(sheet: Sheet, row: Row, name: PlainValue | undefined): Changes {
  const place = [sheet.section, row.index, 'name'];
  const others = referencesIn(sheet)
    .filter((one) => one.byName && one.row.id === row.id)
    .map(({ place, leadingTo }) => ({ set: place, value: leadingTo(row.id) }));
  return [
    name === undefined ? { remove: place } : { set: place, value: name, after: 'id' },
    ...others,
  ];
}
