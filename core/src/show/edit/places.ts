import { UserError, type DocumentPlace } from '../../sdk/index.js';
import { foldKey } from '../tree.js';

export const describePlace = (place: DocumentPlace): string =>
  place.length === 0 ? 'the file' : `"${place.join(' > ')}"`;

export function missingError(place: DocumentPlace): UserError {
  return new UserError(`there is no ${describePlace(place)}`, 'Read the file again.');
}

export function expectIndex(index: number, most: number, place: DocumentPlace): number {
  if (Number.isInteger(index) && index >= 0 && index <= most) return index;
  throw new UserError(`${describePlace(place)} has no place ${index}`, `Give 0 to ${most}.`);
}

/** As a reader finds it: spelt just so, or else in any case; of several, the last. -1 if absent. */
export function indexOfKey(keys: readonly string[], key: string): number {
  const exact = keys.lastIndexOf(key);
  return exact >= 0 ? exact : keys.findLastIndex((one) => foldKey(one) === foldKey(key));
}
