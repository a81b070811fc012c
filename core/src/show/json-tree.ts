import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { LIMITS, type Origin } from '../sdk/index.js';
import type { Entry, TreeNode } from './tree.js';

class OverLimit extends Error {}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** A list or a map that has been opened, and not yet closed. */
interface Open {
  readonly items: TreeNode[];
  readonly entries: Entry[];
  /** In a map, the key whose value comes next. */
  key?: Omit<Entry, 'node'>;
}

/**
 * The tree that the YAML reader would make of a file that is plain JSON, as generated files often
 * are. For 256 sources it saves 0.2 s of CPU, most of which V8 spends on optimising the YAML
 * library. Undefined for anything else, and for whatever the YAML reader may have to complain of.
 */
export function parseJsonTree(
  text: string,
  originOn: (line: number) => Origin,
  maxValues: number,
): TreeNode | undefined {
  // A comma between digits may be a decimal comma, and in YAML a lone CR ends no line.
  if (/\d,\d|\r(?!\n)/.test(text) || !isJson(text)) return undefined;
  const { visit } = createRequire(import.meta.url)('jsonc-parser') as typeof Jsonc;
  const root: Open = { items: [], entries: [] };
  const path = [root];
  let size = 0;

  const add = (node: TreeNode): void => {
    // The YAML reader counts a key as a value too.
    size += 2;
    if (path.length > LIMITS.nesting || size > maxValues) throw new OverLimit();
    const { key, items, entries } = path[path.length - 1];
    if (key) entries.push({ key: key.key, node, origin: key.origin });
    else items.push(node);
  };
  const open = (kind: 'list' | 'map', line: number): void => {
    const { key } = path[path.length - 1];
    const origin = key?.key ? key.origin : originOn(line + 1);
    const { items, entries }: Open = { items: [], entries: [] };
    add(kind === 'list' ? { kind, items, origin } : { kind, entries, origin });
    path.push({ items, entries });
  };
  const close = (): void => void path.pop();

  try {
    visit(text, {
      onObjectBegin: (_offset, _length, line) => open('map', line),
      onArrayBegin: (_offset, _length, line) => open('list', line),
      onObjectEnd: close,
      onArrayEnd: close,
      onObjectProperty(key, _offset, _length, line) {
        path[path.length - 1].key = { key, origin: originOn(line + 1) };
      },
      onLiteralValue(value: unknown, offset, length, line) {
        const origin = originOn(line + 1);
        if (typeof value === 'string')
          return add({ kind: 'text', text: value, quoted: true, origin });
        add({
          kind: 'text',
          text: value === null ? '' : text.slice(offset, offset + length),
          origin,
        });
      },
    });
  } catch (error) {
    if (error instanceof OverLimit) return undefined;
    throw error;
  }
  return root.items[0];
}
