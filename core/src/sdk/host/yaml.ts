import type { Origin, Problem } from '../errors.js';
import type { QuantityRule } from '../quantities.js';

/**
 * A value in a YAML file. Each method throws a `UserError` with the file and line, which calls the
 * value `what`.
 */
export interface YamlValue {
  readonly origin: Origin;
  text(what: string): string;
  number(what: string, rule?: QuantityRule): number;
  /**
   * A map with known keys, in any letter case. A key with no value counts as absent. With `report`,
   * what is wrong goes there in place of a throw, and the keys that are right are returned.
   */
  fields<Key extends string>(
    what: string,
    keys: readonly Key[],
    report?: (problem: Problem) => void,
  ): Partial<Record<Key, YamlValue>>;
  /** A map whose keys are the user's own; undefined for anything else. */
  entries(): (readonly [key: string, value: YamlValue])[] | undefined;
  /** Reads every item of a list, then throws all their faults together. One value is a list too. */
  list<T>(read: (item: YamlValue, index: number) => T): T[];
}

/** A value in a document of `host.documents`, which also knows where it stands. */
export interface DocumentValue extends YamlValue {
  /** The keys, as they are written, and the indices that lead to it from the top of the file. */
  readonly place: readonly (string | number)[];
  /** It stays the same object while the value's lines say the same. Key caches by it. */
  readonly identity: object;
  /** `quoted` is text that was put in quotes, and `empty` a key with nothing after it. */
  readonly kind: 'empty' | 'text' | 'quoted' | 'list' | 'map';
  flag(what: string): boolean;
  fields<Key extends string>(
    what: string,
    keys: readonly Key[],
    report?: (problem: Problem) => void,
  ): Partial<Record<Key, DocumentValue>>;
  entries(): (readonly [key: string, value: DocumentValue])[] | undefined;
  list<T>(read: (item: DocumentValue, index: number) => T): T[];
}
