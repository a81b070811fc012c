import { createRequire } from 'node:module';
import { isMainThread } from 'node:worker_threads';
import type * as Yaml from 'js-yaml';
import { LIMITS, UserError, type Origin } from '../sdk/index.js';
import { plainSpaces } from './words.js';

// YAML as it is written, with the place of each value in the text. Reading and editing start here.

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Its span takes in quotes and brackets, but no anchor. An empty value lies after its `:` or `-`. */
interface Written extends Span {
  /** The name after its `&`. */
  readonly anchor?: Span;
}

export interface Scalar extends Written {
  readonly kind: 'scalar';
  readonly value: string;
  readonly plain: boolean;
}

export interface Alias extends Written {
  readonly kind: 'alias';
}

export interface Collection extends Written {
  readonly kind: 'list' | 'map';
  /** It is written within brackets, and not by indenting. */
  readonly flow: boolean;
  /** In a map, keys and values take turns. */
  readonly children: readonly Syntax[];
}

export type Syntax = Scalar | Alias | Collection;

const FIXES: readonly (readonly [RegExp, string])[] = [
  [/^tab/, 'Indent with spaces.'],
  [/quoted scalar/, 'Close every quote.'],
  [/deficient|flow collection/, 'Line it up with its neighbours, and close every [, { and quote.'],
  [/indentation/, 'Check the indentation, and put quotes around a value that holds ": ".'],
  [/implicit key|':'|separator within/, 'Write "key: value", with a space after the colon.'],
  [/escape/, 'Put a Windows path in single quotes, or write it with /.'],
  [/./, 'Check the indentation, brackets and quotes around this line.'],
];

/** A shorter text is parsed again in a millisecond or two. */
export const LONG_YAML = 32_768;

const BLANK = /(?:\s|(?<!\S)#.*)*/y;

/** Only a show that has YAML loads the library. */
let library: typeof Yaml | undefined;
const yaml = (): typeof Yaml =>
  (library ??= createRequire(import.meta.url)('js-yaml') as typeof Yaml);

/** Undoes what a word processor does to spaces, and to the dash of a list item. */
export function plainYaml(text: string): string {
  return plainSpaces(text).replace(/^( *)[\u2010-\u2015\u2212](?= )/gm, '$1-');
}

/** The first place from `offset` that is neither space nor comment. */
export function skipBlank(text: string, offset: number): number {
  BLANK.lastIndex = offset;
  BLANK.test(text);
  return BLANK.lastIndex;
}

export function nestingError(origin: Origin): UserError {
  return new UserError('this is nested too deeply', `The limit is ${LIMITS.nesting}.`, origin);
}

export function sizeError(origin?: Origin): UserError {
  const fix = `The limit is ${LIMITS.yamlValues}, with every alias written out.`;
  return new UserError('this file holds too many values', fix, origin);
}

/** How many of the rising `numbers` are at most `limit`. */
export function countUpTo(numbers: readonly number[], limit: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The library refuses three things that people write: a closing bracket right below its key, a tab
 * within a line, and a stray control character. So it is shown a text without them, and values are
 * taken from the true one, to which `back` leads.
 */
function forLibrary(text: string): { shown: string; back: (offset: number) => number } {
  const added: number[] = [];
  const spaced = text.includes('\t')
    ? text.replace(/\S.*/g, (line) => line.replaceAll('\t', ' '))
    : text;
  const shown = spaced
    .replace(/[^\t\n\r -~\u00a0-\ufffd]/g, 'x')
    .replace(/^(?<![|>][+-]?\n)(?= *[\]}])/gm, (_, offset: number) => {
      added.push(offset + added.length + 1);
      return ' ';
    });
  return { shown, back: (offset) => offset - countUpTo(added, offset) };
}

class SyntaxBuilder {
  private readonly yaml = yaml();
  private next = 0;
  /** Where the last thing that was read ends. */
  private cursor = 0;

  constructor(
    private readonly text: string,
    private readonly events: readonly Yaml.Event[],
    private readonly back: (offset: number) => number,
  ) {}

  /** The top value of each document. */
  *documents(): Generator<Syntax> {
    for (; this.next < this.events.length; this.next++) {
      this.next++;
      yield this.node('');
    }
  }

  /** `mark` is the `:` or `-` that may stand before it. */
  private node(mark: string): Syntax {
    const { EVENT_ID, COLLECTION_STYLE } = this.yaml;
    const event = this.events[this.next++];
    if (event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP)
      throw new Error('the YAML parser gave no value');
    const anchor =
      event.anchorStart < 0
        ? undefined
        : { start: this.back(event.anchorStart), end: this.back(event.anchorEnd) };
    if (anchor) this.cursor = anchor.end;
    if (event.type === EVENT_ID.ALIAS)
      return { kind: 'alias', start: this.back(event.anchorStart) - 1, end: this.cursor };
    if (event.tagEnd >= 0) this.cursor = Math.max(this.cursor, this.back(event.tagEnd));
    if (event.type === EVENT_ID.SCALAR)
      return this.scalar(event, anchor || event.tagEnd >= 0 ? '' : mark, anchor);

    const kind = event.type === EVENT_ID.MAPPING ? 'map' : 'list';
    const flow = event.style === COLLECTION_STYLE.FLOW;
    const start = (this.cursor = this.back(event.start));
    // The pair in `[a: b]` is a map with no braces.
    const closer = flow && { '[list': ']', '{map': '}' }[this.text[start] + kind];
    if (closer) this.cursor++;
    const children: Syntax[] = [];
    while (this.events[this.next].type !== EVENT_ID.POP)
      children.push(this.node(kind === 'list' ? '-' : children.length % 2 ? ':' : ''));
    this.next++;
    while (closer && this.cursor < this.text.length) {
      this.cursor = skipBlank(this.text, this.cursor);
      if (this.text[this.cursor++] === closer) break;
    }
    return { kind, start, end: this.cursor, anchor, flow, children };
  }

  private scalar(event: Yaml.ScalarEvent, mark: string, anchor: Span | undefined): Scalar {
    const { text } = this;
    const { SCALAR_STYLE, getScalarValue } = this.yaml;
    if (event.valueStart < 0) {
      const next = skipBlank(text, this.cursor);
      const at = text[next] === mark ? (this.cursor = next + 1) : this.cursor;
      return { kind: 'scalar', start: at, end: at, anchor, value: '', plain: true };
    }
    let start = (event.valueStart = this.back(event.valueStart));
    let end = (event.valueEnd = this.back(event.valueEnd));
    const { style } = event;
    if (style === SCALAR_STYLE.LITERAL_BLOCK || style === SCALAR_STYLE.FOLDED_BLOCK) {
      const opener = skipBlank(text, this.cursor);
      start = text[opener] === mark ? skipBlank(text, opener + 1) : opener;
      end = start + text.slice(start, end).trimEnd().length;
    } else if (style !== SCALAR_STYLE.PLAIN) [start, end] = [start - 1, end + 1];
    this.cursor = end;
    const value = getScalarValue(text, event);
    return { kind: 'scalar', start, end, anchor, value, plain: style === SCALAR_STYLE.PLAIN };
  }
}

/** Counting separators is far quicker than parsing what would be refused anyway. */
function checkSize(text: string): void {
  const separator = /,|[:?-]\s|^\.\.\./gm;
  for (let count = 0; separator.test(text);) if (++count >= LIMITS.yamlValues) throw sizeError();
}

/** An edit starts from the text that the one before it ended with. */
let last: { readonly text: string; readonly top: Syntax | undefined } | undefined;

/** `text` has been through `plainYaml`. Undefined if it holds only comments. Throws a `UserError`. */
export function parseYamlSyntax(
  text: string,
  originAt: (offset: number) => Origin,
): Syntax | undefined {
  const top = last?.text === text ? last.top : parse(text, originAt);
  // Only the thread that edits has a use for it.
  if (!isMainThread && text.length > LONG_YAML) last = { text, top };
  return top;
}

function parse(text: string, originAt: (offset: number) => Origin): Syntax | undefined {
  checkSize(text);
  const { parseEvents, YAMLException } = yaml();
  const { shown, back } = forLibrary(text);
  let events: Yaml.Event[];
  try {
    // The library counts some levels twice. The true limit is held as the tree is made.
    events = parseEvents(shown, { maxDepth: 2 * LIMITS.nesting + 4 });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const { reason, mark } = error;
    const origin = originAt(back(mark?.position ?? 0));
    if (reason.includes('maxDepth')) throw nestingError(origin);
    const fix = FIXES.find(([cause]) => cause.test(reason))?.[1];
    throw new UserError(`this is not valid YAML: ${reason}`, fix, origin);
  }
  const [top, ...others] = new SyntaxBuilder(text, events, back).documents();
  const second = others.find(({ start, end }) => start < end);
  if (!second) return top;
  const origin = originAt(Math.max(0, text.lastIndexOf('\n---', second.start) + 1));
  throw new UserError('a second YAML document starts here', 'Remove the ---.', origin);
}
