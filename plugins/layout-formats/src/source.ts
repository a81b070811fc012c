import { expectNumber, parseAtom, toProblem, UserError } from 'periphon/sdk';
import type { NumberRule, Origin } from 'periphon/sdk';

/** A file's text, able to say where things stand in it. */
export class SourceText {
  readonly lines: readonly string[];
  private readonly starts: number[] = [];

  constructor(
    readonly text: string,
    readonly file: string,
  ) {
    this.lines = text.split('\n');
    let offset = 0;
    for (const line of this.lines) {
      this.starts.push(offset);
      offset += line.length + 1;
    }
  }

  /** Lines count from 1. */
  line(line: number): Origin {
    return { file: this.file, line, text: this.lines[line - 1] };
  }

  offset(offset: number): Origin {
    let [low, high] = [0, this.starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return this.line(low + 1);
  }
}

/** Refuses a file with more than `most` of some characters, before a parser spends memory on each. */
export function expectAtMostOf(text: string, marks: RegExp, most: number, what: string): void {
  const found = text.matchAll(marks);
  for (let count = 0; !found.next().done; count++) {
    if (count < most) continue;
    throw new UserError(
      `the file has too many ${what}`,
      `The limit is ${most}. Is it the right file?`,
    );
  }
}

/** Any value of JSON as a word. A list or a map may be huge, so only its kind is shown. */
export function wordOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value).trim();
  return Array.isArray(value) ? '[...]' : '{...}';
}

/** A number, or text that spells one. Anything else is a `UserError` that names `what`. */
export function numberAt(origin: Origin, value: unknown, what: string, rule?: NumberRule): number {
  const atom = typeof value === 'number' || value === undefined ? value : parseAtom(wordOf(value));
  try {
    return expectNumber(atom, what, rule);
  } catch (error) {
    const { message, fix } = toProblem(error);
    throw new UserError(message, fix, origin);
  }
}

/** `1`, `true` and the like, as the formats write a switch. Absent is off. */
export function flagAt(origin: Origin, value: unknown, what: string): boolean {
  const word = wordOf(value ?? '');
  if (/^(1(\.0*)?|true|yes|y|x|on|wahr|vrai)$/i.test(word)) return true;
  if (/^(0(\.0*)?|false|no|n|-|off|falsch|faux|)$/i.test(word)) return false;
  throw new UserError(`${what} cannot be "${word}"`, 'Give 1 or 0.', origin);
}
