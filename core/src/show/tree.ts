import { didYouMean, UserError, type Located, type Origin } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';

// What both syntaxes parse into. Values stay as written until a reader knows what they should be,
// so `7.10` can still be a name and `22,5` can still be refused.

/** With more faults of one kind, it is the wrong file, and a list of them would help nobody. */
export const MAX_FAULTS = 50;

export interface TextNode {
  readonly kind: 'text';
  /** Empty where a key has no value. */
  readonly text: string;
  /** YAML has already taken its quotes off. */
  readonly quoted?: boolean;
  readonly origin: Origin;
}

export interface ListNode {
  readonly kind: 'list';
  readonly items: readonly TreeNode[];
  /** Set for a list such as `[0,5]`, which may have been meant as one number. */
  readonly maybeDecimal?: string;
  readonly origin: Origin;
}

export interface MapNode {
  readonly kind: 'map';
  /** In order. Keys may repeat. */
  readonly entries: readonly Entry[];
  readonly origin: Origin;
}

export type TreeNode = TextNode | ListNode | MapNode;

export interface Entry {
  readonly key: string;
  readonly node: TreeNode;
  readonly origin: Origin;
  /** Comments of the text syntax, which `periphon convert` carries over. */
  readonly above?: readonly string[];
  readonly beside?: string;
}

/** Keys match whatever their letter case, underscores, hyphens and spaces. */
export function foldKey(key: string): string {
  return key.toLowerCase().replace(/[\s_\\\u2010-\u2015-]/g, '');
}

export function isEmpty(node: TreeNode): boolean {
  return node.kind === 'text' && (node.text === '' || (node.text === '""' && !node.quoted));
}

/** A list's items. Anything else counts as a list of one, or of none if it is empty. */
export function itemsOf(node: TreeNode | undefined): readonly TreeNode[] {
  if (!node || isEmpty(node)) return [];
  return node.kind === 'list' ? node.items : [node];
}

/** The entries of a map, or of a list of maps. */
export function entriesOf(node: TreeNode | undefined, what: string): readonly Entry[] {
  return itemsOf(node).flatMap((item) => {
    if (item.kind === 'map') return item.entries;
    throw new UserError(
      `${what} must hold keys and their values`,
      /\.(ya?ml|json)$/i.test(item.origin.file)
        ? 'Write each as "key: value", with a space after the colon.'
        : 'Write it as a section: its name and {, then a "key = value" on each line, then }.',
      item.origin,
    );
  });
}

export interface FieldRules<Key extends string> {
  /** Keys that may be given more than once. Of any other, the last counts, with a warning. */
  readonly repeat?: readonly Key[];
  /** Makes a key that is given twice an error, with this fix. */
  readonly twice?: string;
}

/** A map with known keys. What is wrong with it goes to `problems`, and reading goes on. */
export class Fields<Key extends string> {
  /** Under their proper keys. One with no value counts as absent. */
  readonly entries: (Entry & { readonly key: Key })[] = [];
  /** Whether a key was unknown, so that one which seems to be missing may only be misspelt. */
  hasStrays = false;

  constructor(
    node: TreeNode | undefined,
    what: string,
    keys: readonly Key[],
    private readonly problems: Problems,
    { repeat = [], twice }: FieldRules<NoInfer<Key>> = {},
  ) {
    const seen = new Map<Key, Origin>();
    const entries = problems.attempt(node?.origin, () => entriesOf(node, what));
    this.hasStrays = !entries;
    let [strays, repeats] = [0, 0];
    for (const entry of entries ?? []) {
      const key =
        keys.find((one) => one === entry.key) ??
        keys.find((one) => foldKey(one) === foldKey(entry.key));
      if (key === undefined) {
        this.hasStrays = true;
        if (++strays > MAX_FAULTS) continue;
        const fix = didYouMean(entry.key, keys) || `Its keys are ${keys.join(', ')}.`;
        problems.error(`${what} has no key "${entry.key}"`, fix.trim(), entry.origin);
      } else if (!isEmpty(entry.node)) {
        const earlier = seen.get(key);
        if (earlier && !repeat.includes(key) && ++repeats <= MAX_FAULTS) {
          const message = `${key} is set again, so line ${earlier.line} has no effect`;
          if (twice) problems.error(message, twice, entry.origin);
          else problems.warn(message, 'Remove one of them.', entry.origin);
        }
        seen.set(key, entry.origin);
        this.entries.push({ ...entry, key });
      }
    }
  }

  get(key: Key): TreeNode | undefined {
    return this.entries.findLast((entry) => entry.key === key)?.node;
  }

  /** Every value of a key that may repeat or hold a list. */
  all(key: Key): TreeNode[] {
    return this.entries.flatMap((entry) => (entry.key === key ? itemsOf(entry.node) : []));
  }

  /** Undefined if the key is absent or `reader` throws a `UserError`. */
  read<T>(key: Key, reader: (node: TreeNode, what: string) => T): T | undefined {
    return this.locate(key, reader)?.value;
  }

  locate<T>(key: Key, reader: (node: TreeNode, what: string) => T): Located<T> | undefined {
    const node = this.get(key);
    if (!node) return undefined;
    const { origin } = node;
    return this.problems.attempt(origin, () => ({ value: reader(node, key), origin }));
  }
}
