import { LIMITS, UserError, type PlainValue } from '../../sdk/index.js';
import { booleanIn } from '../values.js';
import { numberIn } from '../words.js';
import type { Collection, Syntax } from '../yaml-syntax.js';
import type { Draft } from './draft.js';

// New values, written as the rest of the file is.

type Single = string | number | boolean | null;
export type Members = readonly (readonly [key: string | undefined, value: PlainValue])[];

/** Text that reads back as itself with no quotes, within brackets or not. */
const NEEDS_NO_QUOTES = /^[\p{L}\p{N}/_(.$+](?:[\p{L}\p{M}\p{N}/_().$+*@%&!?'=<>°~-]| (?! |$))*$/u;
/** What an editor would not show, or reading would change. */
const UNSEEN = /[\p{Cc}\p{Zl}\p{Zp}\u00ad\u200b\u200e\u200f\u2060\ufeff\ufffe\uffff]|(?! )\p{Zs}/gu;

export const isList = (value: PlainValue): value is readonly PlainValue[] => Array.isArray(value);
const isSingle = (value: PlainValue): value is Single => typeof value !== 'object' || !value;

export function membersOf(value: PlainValue): Members {
  if (isSingle(value)) return [];
  if (isList(value)) return value.map((item) => [undefined, item ?? null]);
  return Object.entries(value).flatMap(([key, one]) => (one === undefined ? [] : [[key, one]]));
}

export function checkValue(value: PlainValue, depth = 0): void {
  if (depth > LIMITS.nesting)
    throw new UserError('the value is nested too deeply', `The limit is ${LIMITS.nesting}.`);
  if (value === Infinity || Number.isNaN(value))
    throw new UserError(`a file cannot hold the number ${value}`, 'Give a finite one, or -inf.');
  for (const [, member] of membersOf(value)) checkValue(member, depth + 1);
}

/** A list of single values, or an empty list or map, stays on its line. */
export function wantsLines(value: PlainValue): boolean {
  return membersOf(value).some(([key, member]) => key !== undefined || !isSingle(member));
}

/** Rows of numbers, such as a trajectory's points, read best with one on each line. */
function isTable(value: PlainValue): value is readonly PlainValue[] {
  const isRow = (cells: Members): boolean =>
    cells.length > 2 && cells.every(([, cell]) => typeof cell === 'number');
  return isList(value) && value.every((row) => isRow(membersOf(row)));
}

export const indented = (lines: readonly string[], columns: number): string[] =>
  lines.map((line) => line && ' '.repeat(columns) + line);

export const asItem = ([first, ...rest]: readonly string[]): string[] => [
  `- ${first}`.trimEnd(),
  ...indented(rest, 2),
];

/** How far the first list or map that stands below a key is indented from it. */
function indentOf(draft: Draft, node: Syntax | undefined, kind: string): number | undefined {
  if (!node || !('children' in node) || node.flow) return undefined;
  for (const child of node.children) {
    if (node.kind === 'map' && child.kind === kind && !(child as Collection).flow)
      return draft.column(child.start) - draft.column(node.start);
    const deeper = indentOf(draft, child, kind);
    if (deeper !== undefined) return deeper;
  }
  return undefined;
}

export class YamlStyle {
  private readonly indents: Record<'list' | 'map', number>;

  constructor(
    draft: Draft,
    top: Syntax | undefined,
    readonly json: boolean,
  ) {
    const [list, map] = ['list', 'map'].map((kind) => indentOf(draft, top, kind));
    this.indents = { list: list ?? map ?? 2, map: map ?? (list || 2) };
  }

  indentFor(value: PlainValue): number {
    return this.indents[isList(value) ? 'list' : 'map'];
  }

  /** `old` is the text that it replaces, whose quotes and unit it keeps. */
  single(value: Single, old = ''): string {
    if (typeof value === 'string') return this.text(value, old);
    if (value === -Infinity) return this.json ? '"-inf"' : '-inf';
    const unit = typeof value === 'number' && /(?<=\d)( ?(dB|°|deg|degrees))$/i.exec(old)?.[1];
    return `${value}${unit || ''}`;
  }

  inline(value: PlainValue): string {
    if (isSingle(value)) return this.single(value);
    const members = membersOf(value).map(([key, member]) => this.inlineMember(key, member));
    if (isList(value)) return `[${members.join(', ')}]`;
    return members.length === 0 ? '{}' : `{ ${members.join(', ')} }`;
  }

  inlineMember(key: string | undefined, value: PlainValue): string {
    return `${key === undefined ? '' : `${this.text(key)}: `}${this.inline(value)}`;
  }

  /** A list or a map that is not empty, with a line or more for each member. */
  lines(value: PlainValue): string[] {
    if (isTable(value)) return value.map((row) => `- ${this.inline(row)}`);
    return membersOf(value).flatMap(([key, member]) => this.memberLines(key, member));
  }

  memberLines(key: string | undefined, value: PlainValue): string[] {
    if (key === undefined)
      return asItem(wantsLines(value) ? this.lines(value) : [this.inline(value)]);
    if (!wantsLines(value)) return [this.inlineMember(key, value)];
    return [`${this.text(key)}:`, ...indented(this.lines(value), this.indentFor(value))];
  }

  private text(text: string, old = ''): string {
    const looksOtherwise =
      numberIn(text) !== undefined || booleanIn(text) !== undefined || /^(null|\.)/i.test(text);
    if (!this.json && !/^['"]/.test(old) && !looksOtherwise && NEEDS_NO_QUOTES.test(text))
      return text;
    if (old.startsWith("'") && text.search(UNSEEN) < 0) return `'${text.replaceAll("'", "''")}'`;
    return JSON.stringify(text).replace(
      UNSEEN,
      (unseen) => `\\u${unseen.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  }
}
