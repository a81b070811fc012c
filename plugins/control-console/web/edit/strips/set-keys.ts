// Lists of inserts and maps of sends, in which an item may be written short or in full.
import type { DocumentChange, DocumentPlace, PlainValue } from 'periphon/sdk';
import { valueAt } from '../../fields/slot.js';
import { isMap, type Plain } from '../../protocol.js';

/**
 * Sets keys of an item, or takes them out. One that is written short, as `eq` is for
 * `{ patch: eq }`, becomes a map whose `main` key is what it was.
 */
export function setKeys(
  top: Plain,
  item: DocumentPlace,
  main: string,
  keys: readonly (readonly [DocumentPlace, PlainValue | undefined])[],
): DocumentChange[] {
  const short = valueAt(top, ...item);
  const changes = keys.flatMap(([key, value]): DocumentChange[] => {
    const place = [...item, ...key];
    if (value !== undefined) return [{ set: place, value }];
    return valueAt(top, ...place) === undefined ? [] : [{ remove: place }];
  });
  if (changes.length === 0 || isMap(short)) return changes;
  return [{ set: item, value: { [main]: short ?? '-inf' } }, ...changes];
}
