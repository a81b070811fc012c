import type { NumberRule } from './atoms.js';
import type { Origin } from './errors.js';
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
