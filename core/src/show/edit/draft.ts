import type { Span } from '../yaml-syntax.js';

/** Text that takes the place of a span. */
export interface Splice extends Span {
  readonly text: string;
}

/** Characters that reading drops. Any other that it changes is replaced by just one. */
const DROPPED = /[\ufeff\u00ad\u200b\u200e\u200f\u2060]|\r(?=\r?\n)/y;

/**
 * A file's text as it is being changed. Changes are worked out on the text as it is read, and made
 * in the text as it was saved, so its line ends and typography stay wherever nothing was changed.
 */
export class Draft {
  text: string;
  private readonly lineEnd: string;

  constructor(
    public saved: string,
    private readonly asRead: (saved: string) => string,
  ) {
    this.text = asRead(saved);
    this.lineEnd = /\r\n|\r|\n/.exec(saved)?.[0] ?? '\n';
  }

  /** They must not overlap. Those at one place keep their order. */
  splice(splices: readonly Splice[]): void {
    const { saved } = this;
    let [here, there] = [0, 0];
    const reach = (offset: number): number => {
      if (saved.length === this.text.length) return (there = offset);
      for (; here < offset && there < saved.length; there++) {
        DROPPED.lastIndex = there;
        if (saved[there] === this.text[here] || !DROPPED.test(saved)) here++;
      }
      return there;
    };
    const parts: string[] = [];
    for (const { start, end, text } of splices.toSorted((a, b) => a.start - b.start)) {
      parts.push(saved.slice(there, reach(start)), text.replaceAll('\n', this.lineEnd));
      reach(end);
    }
    this.saved = parts.join('') + saved.slice(there);
    this.text = this.asRead(this.saved);
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  /** Before its line break. */
  endOfLine(offset: number): number {
    const end = this.text.indexOf('\n', offset);
    return end < 0 ? this.text.length : end;
  }

  column(offset: number): number {
    return offset - this.lineStart(offset);
  }

  /** What stands before it on its line. */
  before(offset: number): string {
    return this.text.slice(this.lineStart(offset), offset);
  }

  after(offset: number): string {
    return this.text.slice(offset, this.endOfLine(offset));
  }

  startsLine(offset: number): boolean {
    return this.before(offset).trim() === '';
  }

  /** The start of the lines that touch the line at `offset` from above and are such a `comment`. */
  withComments(offset: number, comment: RegExp): number {
    let start = this.lineStart(offset);
    while (start > 0 && comment.test(this.before(start - 1))) start = this.lineStart(start - 1);
    return start;
  }

  /** Takes out whole lines, and one of the blank lines that would then meet. */
  withoutLines(start: number, end: number, place: { first: boolean; last: boolean }): Splice {
    const { text } = this;
    const blankAbove = start > 1 && this.startsLine(start - 1);
    const blankBelow = end + 1 < text.length && this.after(end + 1).trim() === '';
    if (blankBelow && !place.last && (blankAbove || place.first)) end = this.endOfLine(end + 1);
    else if (blankAbove && place.last) start = this.lineStart(start - 1);
    return start > 0 ? { start: start - 1, end, text: '' } : { start, end: end + 1, text: '' };
  }
}

export const at = (offset: number, text: string): Splice => ({ start: offset, end: offset, text });
