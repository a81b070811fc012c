import { skipBlank, type Collection, type Span, type Syntax } from '../yaml-syntax.js';
import { at, type Draft, type Splice } from './draft.js';
import { indented } from './yaml-style.js';

const COMMENT_LINE = /^\s*#/;

const outerStart = ({ anchor, start }: Syntax): number => (anchor ? anchor.start - 1 : start);

function anchorsIn(node: Syntax): Span[] {
  const inner = 'children' in node ? node.children.flatMap(anchorsIn) : [];
  return node.anchor ? [node.anchor, ...inner] : inner;
}

/** The items of a list or the entries of a map, as pieces of text to add, take out and copy. */
export class YamlMembers {
  readonly count: number;

  constructor(
    private readonly draft: Draft,
    readonly of: Collection,
  ) {
    this.count = of.children.length / (of.kind === 'map' ? 2 : 1);
  }

  get keys(): string[] {
    const keys = this.of.kind === 'map' ? this.of.children.filter((_, i) => i % 2 === 0) : [];
    return keys.map((key) => (key.kind === 'scalar' ? key.value : ''));
  }

  value(index: number): Syntax {
    return this.of.children[this.of.kind === 'map' ? 2 * index + 1 : index];
  }

  /** At its key or its dash. */
  start(index: number): number {
    const { kind, flow, children, start } = this.of;
    if (kind === 'map' || flow) return outerStart(children[kind === 'map' ? 2 * index : index]);
    return index === 0 ? start : skipBlank(this.draft.text, children[index - 1].end);
  }

  /** After its colon or its dash, if it has one. */
  afterMark(index: number): number | undefined {
    if (this.of.kind === 'list') return this.of.flow ? undefined : this.start(index) + 1;
    const next = skipBlank(this.draft.text, this.of.children[2 * index].end);
    return this.draft.text[next] === ':' ? next + 1 : undefined;
  }

  /** Its lines without their indent, to be added again. A copy must not take over its aliases. */
  lines(index: number, purpose: 'move' | 'copy'): string[] {
    const { draft } = this;
    const start = this.start(index);
    const end = this.of.flow ? this.value(index).end : this.end(index);
    const isWhole = purpose === 'move' && !this.of.flow && draft.startsLine(start);
    let from = isWhole ? this.above(index) : start;
    let text = isWhole ? '' : ' '.repeat(draft.column(start));
    for (const anchor of purpose === 'copy' ? anchorsIn(this.value(index)) : []) {
      text += draft.text.slice(from, anchor.start - 1);
      from = anchor.end + Number(draft.text[anchor.end] === ' ');
      if (draft.after(from) === '') text = text.replace(/ $/, '');
    }
    text += draft.text.slice(from, end);
    if (this.of.flow) return [text.trimStart()];
    return text.split('\n').map((line) => line.replace(RegExp(`^ {0,${draft.column(start)}}`), ''));
  }

  /** Whether blank lines part the members around `index`. */
  isSpaced(index: number): boolean {
    const neighbour = Math.min(Math.max(index, 1), this.count - 1);
    return neighbour > 0 && this.draft.startsLine(this.above(neighbour) - 1);
  }

  /** So that it comes to have `index`. Within brackets, `lines` is one piece. */
  add(index: number, lines: readonly string[], spaced = this.isSpaced(index)): Splice[] {
    if (this.of.flow) return this.addInBrackets(index, lines[0]);
    const { draft } = this;
    const first = this.start(0);
    const text = indented(lines, draft.column(first)).join('\n');
    const gap = spaced ? '\n' : '';
    if (index > 0) return [at(this.end(index - 1), `\n${gap}${text}`)];
    if (draft.startsLine(first)) return [at(this.above(0), `${text}\n${gap}`)];
    return [at(first, `${text.trimStart()}\n${' '.repeat(draft.column(first))}`)];
  }

  /** It must not be the only one. */
  remove(index: number): Splice[] {
    const { draft } = this;
    const [start, { end }] = [this.start(index), this.value(index)];
    const place = { first: index === 0, last: index === this.count - 1 };
    if (!this.of.flow) {
      if (!draft.startsLine(start))
        return [{ start, end: this.above(1) + draft.column(start), text: '' }];
      // The comments at the head of a file are not those of its first key.
      const isHead = place.first && this.above(0) === 0;
      const from = isHead ? draft.lineStart(start) : this.above(index);
      return [draft.withoutLines(from, this.end(index), place)];
    }
    const before = place.first ? undefined : this.commaAfter(index - 1);
    // JSON allows no comma after the last.
    const comma = this.commaAfter(index) ?? before ?? end;
    const withoutComma = { start: comma, end: comma + 1, text: '' };
    if (this.hasOwnLines(index) && comma < draft.endOfLine(end)) {
      const lines = draft.withoutLines(this.above(index), draft.endOfLine(end), place);
      return comma === before ? [withoutComma, lines] : [lines];
    }
    const [from, to] = place.last
      ? [this.value(index - 1).end, end]
      : [start, this.start(index + 1)];
    return [{ start: from, end: to, text: '' }];
  }

  /** The start of its first line, or of the comments that touch it. */
  private above(index: number): number {
    const floor = index === 0 ? 0 : this.end(index - 1) + 1;
    const start = this.start(index);
    const top = this.draft.withComments(start, COMMENT_LINE);
    return Math.min(this.draft.lineStart(start), Math.max(floor, top));
  }

  /** The end of its last line, or of the comments that follow further in. */
  private end(index: number): number {
    const { draft } = this;
    const deeper = RegExp(`^ {${draft.column(this.start(index)) + 1},}#`);
    let end = draft.endOfLine(this.value(index).end);
    while (end < draft.text.length && deeper.test(draft.after(end + 1)))
      end = draft.endOfLine(end + 1);
    return end;
  }

  private commaAfter(index: number): number | undefined {
    const next = skipBlank(this.draft.text, this.value(index).end);
    return this.draft.text[next] === ',' ? next : undefined;
  }

  private hasOwnLines(index: number): boolean {
    const { draft } = this;
    const rest = draft.after(this.value(index).end);
    return draft.startsLine(this.start(index)) && /^\s*,?\s*(#.*)?$/.test(rest);
  }

  private addInBrackets(index: number, text: string): Splice[] {
    const { draft, count } = this;
    const { kind, start, end } = this.of;
    if (count === 0) {
      const space = kind === 'map' && end - start === 2 ? ' ' : '';
      return [at(start + 1, `${space}${text}${space}`)];
    }
    const near = Math.min(index, count - 1);
    const [from, { end: to }] = [this.start(near), this.value(near)];
    let splices = [index < count ? at(from, `${text}, `) : at(to, `, ${text}`)];
    if (this.hasOwnLines(near)) {
      const [line, comma] = [draft.before(from) + text, this.commaAfter(near)];
      if (index < count) splices = [at(this.above(near), `${line},\n`)];
      else if (comma === undefined) splices = [at(to, ','), at(draft.endOfLine(to), `\n${line}`)];
      else if (comma < draft.endOfLine(to)) splices = [at(draft.endOfLine(to), `\n${line},`)];
    }
    const isBarePair = kind === 'map' && draft.text[start] !== '{';
    return isBarePair ? [at(start, '{ '), ...splices, at(end, ' }')] : splices;
  }
}
