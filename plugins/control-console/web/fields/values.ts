import { parseQuantity, type DocumentPlace } from 'periphon/sdk';
import { isList, isMap, type Plain } from '../protocol.js';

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

/** In the key's own unit, so `250 ms` is 0.25. Undefined for anything else, such as a modulator. */
export const numberOf = (
  value: Plain | undefined,
  unit?: Parameters<typeof parseQuantity>[1],
): number | undefined =>
  typeof value === 'number'
    ? value
    : typeof value === 'string'
      ? parseQuantity(value, unit)
      : undefined;
