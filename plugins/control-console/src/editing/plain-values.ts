import type { DocumentValue, Steps } from 'periphon/sdk';
import type { Plain } from '../plain.js';

/** By identity, so that an edit converts only what it changed. */
const converted = new WeakMap<object, Plain>();

function scalarOf(value: DocumentValue): Plain {
  if (value.kind === 'empty') return null;
  let text: string;
  try {
    text = value.text('a value');
  } catch {
    // Such as empty quotes. Whoever reads the file says what is wrong with it.
    return '';
  }
  if (value.kind === 'quoted') return text;
  if (text === 'true' || text === 'false') return text === 'true';
  // 007 and 2.10 may be names, so they stay as they are written.
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

/** A key that a config repeats, such as `Insert`, becomes a list. */
export function* plainOf(value: DocumentValue): Steps<Plain> {
  if (value.kind !== 'list' && value.kind !== 'map') return scalarOf(value);
  let plain = converted.get(value.identity);
  if (plain !== undefined) return plain;
  yield;
  if (value.kind === 'list') {
    const items: Plain[] = [];
    for (const item of value.list((one) => one))
      items.push(converted.get(item.identity) ?? (yield* plainOf(item)));
    plain = items;
  } else {
    const groups = new Map<string, Plain[]>();
    for (const [key, item] of value.entries() ?? []) {
      const group = groups.get(key) ?? [];
      groups.set(key, group);
      group.push(yield* plainOf(item));
    }
    plain = Object.fromEntries(
      [...groups].map(([key, all]) => [key, all.length > 1 ? all : all[0]]),
    );
  }
  converted.set(value.identity, plain);
  return plain;
}
