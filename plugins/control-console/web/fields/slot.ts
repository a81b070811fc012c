import type { DocumentPlace, PlainValue } from 'periphon/sdk';
import { edit } from '../link/files.js';
import { isList, isMap, type FileView, type Plain } from '../protocol.js';

/** What a field shows and saves. Write one by hand for a value that is not simply a key of a file. */
export interface Slot {
  readonly value: Plain | undefined;
  /** Undefined takes the key out. `label` is the field's, for the history. */
  save(value: PlainValue | undefined, label: string): Promise<unknown>;
}

/** One value counts as a list of one, as it does for the host. */
export const listOf = (value: Plain | undefined): readonly Plain[] =>
  isList(value) ? value : value === undefined || value === null ? [] : [value];

/** Keys match in any letter case. */
export function valueAt(top: Plain | undefined, ...place: DocumentPlace): Plain | undefined {
  return place.reduce<Plain | undefined>((value, key) => {
    if (typeof key === 'number') return listOf(value)[key] ?? undefined;
    if (!isMap(value)) return undefined;
    const same = (other: string): boolean => other.toLowerCase() === key.toLowerCase();
    const written = Object.hasOwn(value, key) ? key : Object.keys(value).find(same);
    return written === undefined ? undefined : (value[written] ?? undefined);
  }, top);
}

/** A value as a person would type it on one line. */
export function textOf(value: Plain | undefined): string {
  if (isList(value)) return value.map(textOf).join(', ');
  if (!isMap(value)) return String(value ?? '');
  const pairs = Object.entries(value).map(([key, inner]) => `${key}: ${textOf(inner)}`);
  return `{ ${pairs.join(', ')} }`;
}

export const isOn = (value: Plain | undefined): boolean => /^(1|true|yes|on)$/i.test(textOf(value));

/** A place in a file. `owner` is what the history calls it, such as `cue 3`. */
export class Spot implements Slot {
  constructor(
    readonly view: FileView,
    readonly place: DocumentPlace = [],
    readonly owner = view.file,
  ) {}

  get value(): Plain | undefined {
    return valueAt(this.view.top, ...this.place);
  }

  at(...below: DocumentPlace): Spot {
    return new Spot(this.view, [...this.place, ...below], this.owner);
  }

  save(value: PlainValue | undefined, label: string): Promise<void> {
    const { view, place, owner } = this;
    const what = `${label.toLowerCase()} of ${owner}`;
    return value === undefined
      ? edit(view.file, `cleared ${what}`, [{ remove: place }])
      : edit(view.file, `changed ${what}`, [{ set: place, value }]);
  }
}
