import { isUserError, parseAtom, parseQuantity, toProblem, UserError } from 'periphon/sdk';
import type { Atom, ControlValue, Origin, Problem, QuantityRule } from 'periphon/sdk';
import type { Steps, DocumentValue } from 'periphon/sdk';
import type { Place } from '../service/index.js';

export type Fields<Key extends string> = Partial<Record<Key, Field>>;

const MADE = new WeakMap<object, { readonly given: readonly unknown[]; readonly made: unknown }>();

/** Runs `action`, and gives its `UserError` an origin if it has none. */
export function located<T>(origin: Origin, action: () => T): T {
  try {
    return action();
  } catch (error) {
    // Several problems that are thrown as one have an origin each.
    if (!isUserError(error) || error.origin || 'problems' in error) throw error;
    throw new UserError(error.message, error.fix, origin);
  }
}

/** The problems in what was thrown, put down to `origin`. The host throws several as one. */
export function problemsIn(error: unknown, origin?: Origin): Problem[] {
  if (!isUserError(error) || !('problems' in error))
    return [{ ...toProblem(error), ...(origin && { origin }) }];
  return (error.problems as Problem[]).map((one) => ({ ...one, origin: origin ?? one.origin }));
}

/** Runs `action`. What a user must mend is noted, so that the rest can still be looked at. */
export function collect<T>(problems: Problem[], action: () => T): T[] {
  try {
    return [action()];
  } catch (error) {
    if (!isUserError(error)) throw error;
    problems.push(...problemsIn(error));
    return [];
  }
}

/** A value of the cue file, which errors call by its key. */
export class Field {
  /** Whether `map` met an unknown key, so that one which seems to be missing may only be misspelt. */
  hasStrays = false;

  constructor(
    readonly yaml: DocumentValue,
    private readonly problems: Problem[],
  ) {}

  get origin(): Origin {
    return this.yaml.origin;
  }

  get place(): Place {
    return this.yaml.place;
  }

  /** From the cue or other item that it is in, which an edit elsewhere may move. */
  get placeInItem(): Place {
    return this.place.slice(typeof this.place[1] === 'number' ? 2 : 1);
  }

  get isMap(): boolean {
    return this.yaml.kind === 'map';
  }

  get isList(): boolean {
    return this.yaml.kind === 'list';
  }

  private get what(): string {
    const key = this.place.findLast((part) => typeof part === 'string');
    if (key === undefined) return 'the file';
    return `${key === this.place.at(-1) ? '' : 'an item of '}"${key}"`;
  }

  fail(message: string, fix?: string): never {
    throw new UserError(message, fix, this.origin);
  }

  attempt<T>(action: () => T): T {
    return located(this.origin, action);
  }

  /** Undefined if `read` finds a fault, which is noted. */
  tolerate<T>(read: (field: Field) => T): T | undefined {
    return collect(this.problems, () => this.attempt(() => read(this))).at(0);
  }

  /** What `read` makes of each item of the list, without the faulty ones. */
  each<T>(read: (item: Field) => T): T[] {
    return this.list().flatMap((item) => collect(this.problems, () => read(item)));
  }

  /** As `each`, for a list that may be long. */
  *eachInSteps<T>(read: (item: Field) => T): Steps<T[]> {
    const made: T[] = [];
    for (const item of this.list()) yield made.push(...collect(this.problems, () => read(item)));
    return made;
  }

  /**
   * What `read` makes of it, or made of it before an edit elsewhere in the file. `given` is whatever
   * else that depends on.
   */
  remembered<T>(given: readonly unknown[], read: () => T): T {
    const { identity } = this.yaml;
    const known = MADE.get(identity);
    if (known?.given.every((one, i) => one === given[i])) return known.made as T;
    const [faults, made] = [this.problems.length, read()];
    if (this.problems.length === faults) MADE.set(identity, { given, made });
    return made;
  }

  /** A map whose keys are the user's own. */
  entries(): [string, Field][] {
    if (this.yaml.kind === 'empty') return [];
    const entries =
      this.yaml.entries() ??
      this.fail(`${this.what} must hold keys and values`, 'Write them as "key: value".');
    const seen = new Set<string>();
    return entries.map(([key, value]) => {
      const field = new Field(value, this.problems);
      if (seen.has(key)) field.fail(`"${key}" is given twice`, 'Keep one of the two.');
      seen.add(key);
      return [key, field];
    });
  }

  /** Any other key is noted as a fault. */
  map<const Key extends string>(what: string, keys: readonly Key[]): Fields<Key> {
    const found = this.yaml.fields(what, keys, (problem) => {
      this.hasStrays = true;
      this.problems.push(problem);
    });
    const fields: Fields<Key> = {};
    for (const key of Object.keys(found) as Key[]) {
      if (found[key]) fields[key] = new Field(found[key], this.problems);
    }
    return fields;
  }

  /** A lone value counts as a list of one. */
  list(): Field[] {
    return this.yaml.list((item) => new Field(item, this.problems));
  }

  /** As it was written, so that `1.50` stays what it is. */
  text(): string {
    if (this.yaml.kind === 'empty') this.fail(`${this.what} has no value`);
    return this.yaml.text(this.what);
  }

  /** In lower case, to be compared with the words that the file may use. */
  word(): string {
    return this.text().trim().toLowerCase();
  }

  value(): ControlValue {
    const text = this.text();
    if (this.yaml.kind === 'quoted') return text;
    if (/^(true|false)$/i.test(text)) return this.flag();
    return parseQuantity(text) ?? text;
  }

  /** For the host to read: text, lists and maps, as they were written. */
  plain(): unknown {
    if (this.yaml.kind === 'list') return this.list().map((item) => item.plain());
    if (!this.isMap) return this.yaml.kind === 'empty' ? '' : this.text();
    return Object.fromEntries(this.entries().map(([key, value]) => [key, value.plain()]));
  }

  atom(): Atom {
    return parseAtom(this.text().trim());
  }

  number(rule: QuantityRule): number {
    return this.yaml.number(this.what, rule);
  }

  flag(): boolean {
    return this.yaml.flag(this.what);
  }
}
