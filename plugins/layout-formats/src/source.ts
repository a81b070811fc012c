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

/** A number, or text that spells one. Anything else is a `UserError` that names `what`. */
export function numberAt(origin: Origin, value: unknown, what: string, rule?: NumberRule): number {
  const atom =
    typeof value === 'number' || value === undefined
      ? value
      : parseAtom(typeof value === 'string' ? value.trim() : JSON.stringify(value));
  try {
    return expectNumber(atom, what, rule);
  } catch (error) {
    const { message, fix } = toProblem(error);
    throw new UserError(message, fix, origin);
  }
}

/** `1`, `true` and the like, as the formats write a switch. Absent is off. */
export function flagAt(origin: Origin, value: unknown, what: string): boolean {
  const word = String(value ?? '').trim();
  if (/^(1(\.0*)?|true|yes|y|x|on|wahr|vrai)$/i.test(word)) return true;
  if (/^(0(\.0*)?|false|no|n|-|off|falsch|faux|)$/i.test(word)) return false;
  throw new UserError(`${what} cannot be "${word}"`, 'Give 1 or 0.', origin);
}
