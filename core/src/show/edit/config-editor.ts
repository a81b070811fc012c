import { formatAtoms, UserError, type DocumentPlace, type PlainValue } from '../../sdk/index.js';
import { Problems } from '../../sdk/problems.js';
import { parseTextTree, type Extent } from '../text-tree.js';
import { plainLines } from '../text.js';
import { foldKey, type MapNode, type TreeNode } from '../tree.js';
import { plainSpaces } from '../words.js';
import { at, Draft } from './draft.js';
import type { Editor } from './editor.js';
import { describePlace, expectIndex, missingError } from './places.js';
import { isList, membersOf } from './yaml-style.js';

const COMMENT_LINE = /^\s*(\/\/|#)/;

/** Where a place leads: the lines with one key in one section, and the one that is meant. */
interface Found {
  readonly section: MapNode;
  readonly key: string;
  readonly same: readonly TreeNode[];
  readonly node: TreeNode | undefined;
  /** The keys below one that is missing. */
  readonly rest: DocumentPlace;
}

/** Whether the line comes back as just this setting, with no comment or second one within. */
function readsBack(key: string, text: string): boolean {
  const problems = new Problems();
  const line = `${key} = ${text}`;
  const [section] = parseTextTree(`S {\n${line}\n}`, '', problems)?.entries ?? [];
  const entry = section?.node.kind === 'map' ? section.node.entries.at(0) : undefined;
  const isSame = entry?.key === key && entry.node.kind === 'text' && entry.node.text === text;
  return (
    isSame && problems.errors.length === 0 && plainLines(line) === line && !/\p{Cc}/u.test(line)
  );
}

function valueText(key: string, value: PlainValue): string {
  const word = (one: PlainValue): string =>
    typeof one === 'string' || typeof one === 'number' ? formatAtoms([one]) : String(Number(one));
  const line = isList(value) ? value.map(word).join(' ') : value === null ? '' : word(value);
  const forms = typeof value === 'string' ? [value, `"${value}"`] : [line];
  const isFlat = membersOf(value).every(([, one]) => typeof one !== 'object');
  const text = forms.find((form) => isFlat && readsBack(key, form));
  if (text !== undefined) return text;
  throw new UserError(
    `this value of ${key} cannot be written on a line of a config`,
    '`periphon convert` makes YAML of it, which can hold anything.',
  );
}

/**
 * Changes a config of the text syntax. A map is a section, text is the line after `=`, and a list is
 * its words. The lines of a key that repeats, such as `msg`, count as a list.
 */
export class ConfigEditor implements Editor {
  private readonly draft: Draft;
  private extents = new Map<TreeNode, Extent>();

  constructor(
    saved: string,
    private readonly label: string,
  ) {
    this.draft = new Draft(saved, (text) => plainSpaces(plainLines(text)));
  }

  finish(): string {
    return this.draft.saved;
  }

  set(place: DocumentPlace, value: PlainValue, after?: string): void {
    const found = this.find(place);
    const { section, key, node } = found;
    if (!node) {
      if (typeof place.at(-1) === 'number') throw missingError(place);
      const previous = section.entries.findLast((one) => foldKey(one.key) === foldKey(after ?? ''));
      return this.add(section, this.linesOf(key, this.nest(found, value)), previous?.node);
    }
    const { start, inner, end } = this.extentOf(node);
    const lines = this.linesOf(key, value);
    if (node.kind === 'text' && lines.length === 1) {
      const space = this.draft.text[inner - 1] === '=' && inner === end ? ' ' : '';
      this.draft.splice([{ start: inner, end, text: space + valueText(key, value) }]);
    } else this.draft.splice([{ start, end, text: lines.join(`\n${this.marginAt(start)}`) }]);
  }

  insert(place: DocumentPlace, value: PlainValue, index?: number): void {
    const found = this.find(place);
    this.addAmong(found, this.linesOf(found.key, this.nest(found, value)), place, index);
  }

  remove(place: DocumentPlace): void {
    const { section, node, same } = this.find(place);
    if (!node) return;
    const { draft } = this;
    const { start, end } = this.extentOf(node);
    if (this.hasOwnLines(node)) {
      const [first, last] = [0, -1].map((i) => section.entries.at(i)?.node === node);
      const from = draft.withComments(start, COMMENT_LINE) || draft.lineStart(start);
      draft.splice([draft.withoutLines(from, draft.endOfLine(end), { first, last })]);
    } else {
      const separator = /^ *[;,]? */.exec(draft.after(end))?.[0] ?? '';
      draft.splice([{ start, end: end + separator.length, text: '' }]);
    }
    // An earlier line of the same key would take over.
    if (typeof place.at(-1) === 'string' && same.length > 1) this.remove(place);
  }

  move(place: DocumentPlace, to: number): void {
    const [lines, list] = [this.linesAt(place, true), place.slice(0, -1)];
    if (expectIndex(to, this.find(list).same.length - 1, list) === place.at(-1)) return;
    this.remove(place);
    this.addAmong(this.find(list), lines, list, to);
  }

  copy(place: DocumentPlace, to?: number): void {
    const [lines, list] = [this.linesAt(place, false), place.slice(0, -1)];
    this.addAmong(this.find(list), lines, list, to);
  }

  private find(place: DocumentPlace): Found {
    const problems = new Problems();
    this.extents = new Map();
    let section = parseTextTree(this.draft.text, this.label, problems, this.extents);
    problems.throwIfAny();
    for (let rest = place; section && typeof rest[0] === 'string';) {
      const [key, index] = [rest[0], typeof rest[1] === 'number' ? rest[1] : undefined];
      const same: TreeNode[] = section.entries.flatMap((one) =>
        foldKey(one.key) === foldKey(key) ? one.node : [],
      );
      const node = index === undefined ? same.at(-1) : same.find((_, i) => i === index);
      rest = rest.slice(index === undefined ? 1 : 2);
      if (rest.length === 0 || (!node && index === undefined))
        return { section, key, same, node, rest };
      section = node?.kind === 'map' ? node : undefined;
    }
    throw missingError(place);
  }

  private nest({ rest }: Found, value: PlainValue): PlainValue {
    if (rest.some((step) => typeof step === 'number')) throw missingError(rest);
    return rest.reduceRight<PlainValue>((inner, key) => ({ [key]: inner }), value);
  }

  private extentOf(node: TreeNode): Extent {
    const { length } = this.draft.text;
    return this.extents.get(node) ?? { start: 0, inner: 0, end: length };
  }

  private marginAt(offset: number): string {
    return /^\s*/.exec(this.draft.before(offset))?.[0] ?? '';
  }

  private get indent(): string {
    return /^[ \t]+(?=\S)/m.exec(this.draft.text)?.[0] ?? '  ';
  }

  private hasOwnLines(node: TreeNode): boolean {
    const { start, end } = this.extentOf(node);
    return this.draft.startsLine(start) && /^[\s;,]*(\/\/.*|#.*)?$/.test(this.draft.after(end));
  }

  private linesOf(key: string, value: PlainValue): string[] {
    if (typeof value !== 'object' || value === null || isList(value))
      return [`${key} = ${valueText(key, value)}`.trimEnd()];
    if (!/^[a-z][\w .-]*$/i.test(key))
      throw new UserError(`${describePlace([key])} is no name for a section`, 'Use letters.');
    const inner = membersOf(value).flatMap(([name = '', member]) => this.linesOf(name, member));
    return [`${key} {`, ...inner.map((line) => this.indent + line), '}'];
  }

  private linesAt(place: DocumentPlace, withComments: boolean): string[] {
    const { draft } = this;
    const { node } = this.find(place);
    if (!node || typeof place.at(-1) !== 'number') throw missingError(place);
    const { start, end } = this.extentOf(node);
    const isWhole = withComments && this.hasOwnLines(node);
    const from = isWhole
      ? draft.withComments(start, COMMENT_LINE) || draft.lineStart(start)
      : start;
    const margin = this.marginAt(start);
    return draft.text
      .slice(from, isWhole ? draft.endOfLine(end) : end)
      .split('\n')
      .map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line));
  }

  private addAmong(found: Found, lines: string[], place: DocumentPlace, index?: number): void {
    const { draft } = this;
    const { section, same } = found;
    const to = expectIndex(index ?? same.length, same.length, place);
    if (to > 0 || same.length === 0) return this.add(section, lines, same.at(to - 1));
    const { start } = this.extentOf(same[0]);
    const margin = this.marginAt(start);
    if (!draft.startsLine(start)) return draft.splice([at(start, `${lines.join('\n')}; `)]);
    const text = lines.map((line) => `${margin}${line}\n`).join('');
    draft.splice([at(draft.withComments(start, COMMENT_LINE) || draft.lineStart(start), text)]);
  }

  /** After `previous`, or else last in its section. */
  private add(section: MapNode, lines: string[], previous = section.entries.at(-1)?.node): void {
    const { draft } = this;
    const isTop = !this.extents.has(section);
    const own = this.extentOf(section);
    const near = previous && this.extentOf(previous);
    const outer = this.marginAt(own.start);
    const follows = near && draft.startsLine(near.start);
    const margin = follows ? this.marginAt(near.start) : isTop ? '' : outer + this.indent;
    const text = lines.map((line) => `\n${margin}${line}`).join('');
    const end = near?.end ?? (isTop ? draft.text.trimEnd().length : own.inner);
    const rest = draft.after(end);
    if (draft.text === '') draft.splice([at(0, `${text.slice(1)}\n`)]);
    else if (/^[\s;,]*(\/\/.*|#.*)?$/.test(rest))
      draft.splice([at(draft.endOfLine(end), isTop ? `\n${text}` : text)]);
    else {
      const gap = /^[\s;,]*/.exec(rest)?.[0].length ?? 0;
      const next = rest[gap] === '}' ? outer : margin;
      draft.splice([{ start: end, end: end + gap, text: `${text}\n${next}` }]);
    }
  }
}
