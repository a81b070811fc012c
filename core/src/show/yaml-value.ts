import type { Origin, Problem, QuantityRule, DocumentValue } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import { Fields, foldKey, isEmpty, itemsOf, type Entry, type TreeNode } from './tree.js';
import { booleanOf, numberOf, textOf } from './values.js';
import { parseYamlTree } from './yaml-tree.js';

function checked<T>(origin: Origin, read: (problems: Problems) => T | undefined): T {
  const problems = new Problems();
  const result = problems.attempt(origin, () => read(problems));
  // A key that is set twice would lose a value, and a plugin has nowhere to hear of it.
  problems.errors.push(...problems.warnings);
  problems.throwIfAny();
  return result as T;
}

function kindOf(node: TreeNode): DocumentValue['kind'] {
  if (node.kind !== 'text') return node.kind;
  return node.quoted ? 'quoted' : isEmpty(node) ? 'empty' : 'text';
}

/** A class, as a large file has a hundred thousand of them. */
class TreeValue implements DocumentValue {
  readonly origin: Origin;
  readonly kind: DocumentValue['kind'];

  constructor(
    private readonly node: TreeNode,
    readonly place: DocumentValue['place'],
  ) {
    this.origin = node.origin;
    this.kind = kindOf(node);
  }

  get identity(): object {
    return this.node;
  }

  text(what: string): string {
    return checked(this.origin, () => textOf(this.node, what));
  }

  number(what: string, rule?: QuantityRule): number {
    return checked(this.origin, () => numberOf(this.node, what, rule));
  }

  flag(what: string): boolean {
    return checked(this.origin, () => booleanOf(this.node, what));
  }

  fields<Key extends string>(
    what: string,
    keys: readonly Key[],
    report?: (problem: Problem) => void,
  ): Partial<Record<Key, DocumentValue>> {
    const { node } = this;
    const { entries } = checked(this.origin, (problems) => {
      const fields = new Fields(node, what, keys, problems);
      if (report) [...problems.errors.splice(0), ...problems.warnings.splice(0)].forEach(report);
      return fields;
    });
    const written = node.kind === 'map' ? node.entries : [];
    const pairs = entries.map(({ key, node: value }) => {
      const same = (entry: Entry): boolean => foldKey(entry.key) === foldKey(key);
      const spelt = written.find((entry) => entry.key === key) ?? written.find(same);
      return [key, this.below(spelt?.key ?? key, value)];
    });
    return Object.fromEntries(pairs) as Partial<Record<Key, DocumentValue>>;
  }

  entries(): (readonly [string, DocumentValue])[] | undefined {
    if (this.node.kind !== 'map') return undefined;
    return this.node.entries.map(({ key, node }) => [key, this.below(key, node)]);
  }

  list<T>(read: (item: DocumentValue, index: number) => T): T[] {
    return checked(this.origin, (problems) =>
      itemsOf(this.node).flatMap((item, i) => {
        const value = item === this.node ? this : this.below(i, item);
        return problems.attempt(item.origin, () => [read(value, i)]) ?? [];
      }),
    );
  }

  private below(key: string | number, node: TreeNode): DocumentValue {
    return new TreeValue(node, [...this.place, key]);
  }
}

export const yamlValueOf = (top: TreeNode): DocumentValue => new TreeValue(top, []);

/** A plugin's view of its own YAML file. `file` is the label that errors show. */
export function parseYaml(text: string, file: string): DocumentValue {
  return yamlValueOf(checked({ file }, (problems) => parseYamlTree(text, file, problems)));
}
