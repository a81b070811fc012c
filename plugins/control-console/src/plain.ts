// A file's values as JSON, and the difference between two versions of them. Both ends use this.

/** `null` is a key with nothing after it. A number with a unit, such as `250 ms`, is text. */
export type Plain = string | number | boolean | null | readonly Plain[] | PlainMap;
export interface PlainMap {
  readonly [key: string]: Plain;
}

export type Delta =
  | { readonly value: Plain }
  | { readonly from: number; readonly drop: number; readonly items: readonly Plain[] }
  /** Every key of the map, in order. One that stands alone is unchanged. */
  | { readonly keys: readonly (readonly [key: string, delta?: Delta])[] };

export const isList = (value: Plain | undefined): value is readonly Plain[] => Array.isArray(value);

export const isMap = (value: Plain | undefined): value is PlainMap =>
  typeof value === 'object' && value !== null && !isList(value);

/** What has not changed must be the same object in both, so one edit of a long list stays small. */
export function deltaOf(before: Plain | undefined, after: Plain): Delta {
  if (isMap(before) && isMap(after)) {
    return {
      keys: Object.entries(after).map(([key, value]) => {
        const old = Object.hasOwn(before, key) ? before[key] : undefined;
        return old === value ? [key] : [key, deltaOf(old, value)];
      }),
    };
  }
  if (!isList(before) || !isList(after)) return { value: after };
  const shorter = Math.min(before.length, after.length);
  let [from, tail] = [0, 0];
  while (from < shorter && before[from] === after[from]) from++;
  while (from + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from, drop: before.length - from - tail, items: after.slice(from, after.length - tail) };
}

export function withDelta(before: Plain | undefined, delta: Delta): Plain {
  if ('value' in delta) return delta.value;
  if ('keys' in delta) {
    const map = isMap(before) ? before : {};
    return Object.fromEntries(
      delta.keys.map(([key, inner]) => [key, inner ? withDelta(map[key], inner) : map[key]]),
    );
  }
  const list = isList(before) ? before : [];
  return [...list.slice(0, delta.from), ...delta.items, ...list.slice(delta.from + delta.drop)];
}
