import type { Origin, YamlValue } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import { Fields, itemsOf, type TreeNode } from './tree.js';
import { numberOf, textOf } from './values.js';
import { parseYamlTree } from './yaml-tree.js';

function checked<T>(origin: Origin, read: (problems: Problems) => T | undefined): T {
  const problems = new Problems();
  const result = problems.attempt(origin, () => read(problems));
  // A key that is set twice would lose a value, and a plugin has nowhere to hear of it.
  problems.errors.push(...problems.warnings);
  problems.throwIfAny();
  return result as T;
}

function wrap(node: TreeNode): YamlValue {
  const { origin } = node;
  return {
    origin,
    text: (what) => checked(origin, () => textOf(node, what)),
    number: (what, rule) => checked(origin, () => numberOf(node, what, rule)),
    fields<Key extends string>(what: string, keys: readonly Key[]) {
      const { entries } = checked(origin, (problems) => new Fields(node, what, keys, problems));
      const pairs = entries.map((entry) => [entry.key, wrap(entry.node)]);
      return Object.fromEntries(pairs) as Partial<Record<Key, YamlValue>>;
    },
    entries: () =>
      node.kind === 'map' ? node.entries.map((entry) => [entry.key, wrap(entry.node)]) : undefined,
    list: (read) =>
      checked(origin, (problems) =>
        itemsOf(node).flatMap(
          (item, i) => problems.attempt(item.origin, () => [read(wrap(item), i)]) ?? [],
        ),
      ),
  };
}

/** A plugin's view of its own YAML file. `file` is the label that errors show. */
export function parseYaml(text: string, file: string): YamlValue {
  return wrap(checked({ file }, (problems) => parseYamlTree(text, file, problems)));
}
