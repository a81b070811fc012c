import { didYouMean, expectNumber, isUserError, parseAtom, UserError } from 'periphon/sdk';
import type { Atom, ControlValue, NumberRule, Origin } from 'periphon/sdk';
import type { Document, LineCounter } from 'yaml';
import { library } from '../lazy.js';
import type { Place } from '../service/index.js';

export type Fields<Key extends string> = Partial<Record<Key, Field>>;

/** Aliases can make a small file stand for a huge one, so reading counts what it visits. */
const MAX_FIELDS = 1_000_000;

const SYNTAX_FIXES = new Map([
  ['TAB_AS_INDENT', 'Indent with spaces.'],
  ['DUPLICATE_KEY', 'Keep one of the two. A new step starts with "- ".'],
]);

interface Source {
  readonly file: string;
  readonly lines: readonly string[];
  readonly counter: LineCounter;
  readonly aliases: ReadonlyMap<unknown, unknown>;
  fields: number;
}

function originAt({ file, lines, counter }: Source, offset: number): Origin {
  const { line } = counter.linePos(offset);
  return { file, line, text: lines[line - 1] };
}

/** In one pass. The library would search the whole file again for each alias. */
function resolveAliases(document: Document): Map<unknown, unknown> {
  const [anchors, aliases] = [new Map<string, unknown>(), new Map<unknown, unknown>()];
  library('yaml').visit(document, {
    Alias: (_, alias) => void aliases.set(alias, anchors.get(alias.source)),
    Value: (_, node) => void (node.anchor && anchors.set(node.anchor, node)),
  });
  return aliases;
}

/** Runs `action`, and gives its `UserError` an origin if it has none. */
export function located<T>(origin: Origin, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!isUserError(error) || error.origin) throw error;
    throw new UserError(error.message, error.fix, origin);
  }
}

/** A value in a YAML file that knows its line, so that whatever is wrong with it can say where. */
export class Field {
  readonly origin: Origin;
  private readonly node: unknown;

  private constructor(
    private readonly source: Source,
    readonly place: Place,
    written: unknown,
    /** The node whose line to blame. */
    anchor: unknown,
  ) {
    const { isAlias, isNode } = library('yaml');
    this.origin = originAt(source, (isNode(anchor) && anchor.range?.[0]) || 0);
    this.node = isAlias(written) ? source.aliases.get(written) : written;
    if (isAlias(written) && !this.node) this.fail(`there is no anchor &${written.source}`);
    if (++source.fields > MAX_FIELDS) this.fail(`the file has over ${MAX_FIELDS} values`);
  }

  static parse(text: string, file: string): Field {
    const { LineCounter, parseDocument } = library('yaml');
    const counter = new LineCounter();
    const document = parseDocument(text, { lineCounter: counter, prettyErrors: false });
    const error = document.errors.at(0);
    const aliases = error ? new Map() : resolveAliases(document);
    const source = { file, lines: text.split('\n'), counter, aliases, fields: 0 };
    if (!error) return new Field(source, [], document.contents, document.contents);
    throw new UserError(
      `this is not valid YAML: ${error.message}`,
      SYNTAX_FIXES.get(error.code) ?? 'Check the indentation, and quote text that has ": " in it.',
      originAt(source, error.pos[0]),
    );
  }

  get isMap(): boolean {
    return library('yaml').isMap(this.node);
  }

  /** Nothing was written after the key. */
  get isEmpty(): boolean {
    const { node } = this;
    return node === null || (library('yaml').isScalar(node) && node.value === null);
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

  entries(): [string, Field][] {
    const { node, source, place } = this;
    if (this.isEmpty) return [];
    if (!library('yaml').isMap(node)) {
      this.fail(`${this.what} must hold keys and values`, 'Write them as "key: value".');
    }
    return node.items.map(({ key, value }) => {
      return [String(key), new Field(source, [...place, String(key)], value, key)];
    });
  }

  map<const Key extends string>(keys: readonly Key[]): Fields<Key> {
    const fields: Fields<Key> = {};
    for (const [written, field] of this.entries()) {
      const key =
        keys.find((known) => known === written) ??
        field.fail(
          `"${written}" does not belong here`,
          `${didYouMean(written, keys)}The keys are ${keys.join(', ')}.`,
        );
      fields[key] = field;
    }
    return fields;
  }

  /** A lone value counts as a list of one. */
  list(): Field[] {
    const { node, source, place } = this;
    if (!library('yaml').isSeq(node)) return this.isEmpty ? [] : [this];
    return node.items.map((item, index) => new Field(source, [...place, index], item, item));
  }

  value(): ControlValue {
    const value = library('yaml').isScalar(this.node) ? this.node.value : undefined;
    if (typeof value === 'number' || typeof value === 'boolean') return value;
    if (typeof value === 'string') return value;
    return this.fail(`${this.what} ${this.isEmpty ? 'has no value' : 'must be a single value'}`);
  }

  /** As it was written, so that `1.50` stays what it is. */
  text(): string {
    const value = this.value();
    const written = library('yaml').isScalar(this.node) ? this.node.source : undefined;
    return typeof value === 'string' ? value : (written ?? String(value));
  }

  atom(): Atom {
    const value = this.value();
    return typeof value === 'number' ? value : parseAtom(String(value).trim());
  }

  number(rule: NumberRule): number {
    return this.attempt(() => expectNumber(this.atom(), this.what, rule));
  }

  flag(): boolean {
    const value = this.value();
    return typeof value === 'boolean' ? value : this.fail(`${this.what} must be true or false`);
  }
}
