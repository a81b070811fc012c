import type { NumberRule } from './atoms.js';
import type { Origin } from './errors.js';
import type { TreeNode } from '../config/tree.js';

/**
 * A value in a YAML file. Each method throws a `UserError` with the file and line, which calls the
 * value `what`.
 */
export interface YamlValue {
  readonly origin: Origin;
  text(what: string): string;
  number(what: string, rule?: NumberRule): number;
  /** A map with known keys, in any letter case. A key with no value counts as absent. */
  fields<Key extends string>(what: string, keys: readonly Key[]): Partial<Record<Key, YamlValue>>;
  /** A map whose keys are the user's own; undefined for anything else. */
  entries(): (readonly [key: string, value: YamlValue])[] | undefined;
  /** Reads every item of a list, then throws all their faults together. One value is a list too. */
  list<T>(read: (item: YamlValue, index: number) => T): T[];
}

/**
 * Parses a plugin's own file as the host does a config: within its limits, and forgiving what
 * editors do to text. `file` is the label that errors show.
 */
export async function parseYaml(text: string, file: string): Promise<YamlValue> {
  // Imported late, since these import the SDK and few plugins need them.
  const [{ Problems }, { Fields, itemsOf }, { numberOf, textOf }, { parseYamlTree }] =
    await Promise.all([
      import('../config/problems.js'),
      import('../config/tree.js'),
      import('../config/values.js'),
      import('../config/yaml-tree.js'),
    ]);

  function checked<T>(
    origin: Origin,
    read: (problems: InstanceType<typeof Problems>) => T | undefined,
  ): T {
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
        node.kind === 'map'
          ? node.entries.map((entry) => [entry.key, wrap(entry.node)])
          : undefined,
      list: (read) =>
        checked(origin, (problems) =>
          itemsOf(node).flatMap(
            (item, i) => problems.attempt(item.origin, () => [read(wrap(item), i)]) ?? [],
          ),
        ),
    };
  }

  return wrap(checked({ file }, (problems) => parseYamlTree(text, file, problems)));
}
