import { UserError } from './errors.js';

/**
 * Equal for names that a person takes to be the same: in any letter case, and whether an accent is
 * stored with its letter or, as on a Mac, after it. Use it as the key of a map of names.
 */
export function foldName(name: string): string {
  const lower = name.toLowerCase();
  // A capital sigma has two small forms.
  return /[^ -~]/.test(lower) ? lower.normalize().replaceAll('ς', 'σ') : lower;
}

/**
 * The item that has a name, however it is typed. One that is spelt just so comes first; if several
 * others fit, this throws a `UserError` that calls them `what`.
 */
export function findNamed<T>(
  items: readonly T[],
  name: string,
  what: string,
  nameOf: (item: T) => string,
): T | undefined {
  const folded = foldName(name);
  const alike = items.filter((item) => foldName(nameOf(item)) === folded);
  const exact = alike.filter((item) => nameOf(item) === name);
  const sameCase = alike.filter((item) => nameOf(item).normalize() === name.normalize());
  const best = [exact, sameCase, alike].find(({ length }) => length > 0) ?? [];
  if (best.length <= 1) return best.at(0);
  const names = best.slice(0, 5).map((item) => `"${nameOf(item)}"`);
  throw new UserError(
    `"${name}" fits more than one ${what}: ${names.join(', ')}`,
    'Rename one of them.',
  );
}
