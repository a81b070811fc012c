import { parseAtom, parseAtoms, UserError, type Atom } from '../sdk/index.js';

// How one line splits into words, after editors and word processors have had their way with it.

/** Straight quotes with escapes, or any pair of curly, mixed or single quotes. */
export const QUOTED = [
  String.raw`(?<!\\)"(?:[^"\\]|\\.)*"`,
  String.raw`["“”„«][^"“”„«»]*["“”»]`,
  String.raw`(?<![^\s=])['‘’][^'‘’]*['‘’](?![^\s,;}])`,
].join('|');

/** Room for a message that places every speaker of the largest rig. */
export const MAX_LINE_LENGTH = 65536;

const WORD = new RegExp(`(${QUOTED})|\\S+`, 'g');
const WHOLLY_QUOTED = new RegExp(`^(?:${QUOTED})$`);

export interface Word {
  /** Without its quotes. */
  readonly text: string;
  readonly written: string;
  readonly quoted: boolean;
}

/** Turns no-break and other wide spaces into plain ones, and drops those of no width. */
export function plainSpaces(text: string): string {
  return text
    .replace(/[\u00a0\u2000-\u200a\u202f\u205f\u3000]/g, ' ')
    .replace(/[\u00ad\u200b\u200e\u200f\u2060]/g, '');
}

export function plainDashes(text: string): string {
  return text.replace(/[\u2010-\u2015\u2212]/g, '-');
}

/** Drops surrounding space, and the `,` or `;` that may end a line. */
export function trimLine(text: string): string {
  let end = text.length;
  while (end > 0 && /[\s,;]/.test(text[end - 1])) end--;
  return text.slice(0, end).trimStart();
}

/** Backslashes stay as they are, since a name may be a Windows path. */
export function unquote(text: string): string {
  return WHOLLY_QUOTED.test(text) ? text.slice(1, -1) : text;
}

export function checkLineLength(line: string): void {
  if (line.length <= MAX_LINE_LENGTH) return;
  throw new UserError(
    `this line is too long: ${line.length} characters`,
    `The limit is ${MAX_LINE_LENGTH}.`,
  );
}

export function splitWords(line: string): Word[] {
  checkLineLength(line);
  return Array.from(line.matchAll(WORD), ([written, quoted]: (string | undefined)[]) => {
    if (quoted !== undefined) return { text: quoted.slice(1, -1), written: quoted, quoted: true };
    if (written === undefined || /^["“„]/.test(written)) {
      throw new UserError(`the quote before ${written?.slice(1)} is never closed`, 'Close it.');
    }
    return { text: written, written, quoted: false };
  });
}

/** A word with its dashes, and YAML's `-.inf`, read as in a number. */
export function numberIn(word: string): number | undefined {
  const atom = parseAtom(plainDashes(word).replace(/^-\.inf$/i, '-inf'));
  return typeof atom === 'number' ? atom : undefined;
}

export function toAtom({ text, written, quoted }: Word): Atom {
  if (!quoted) return numberIn(text) ?? text;
  return /^"(?:[^"\\]|\\.)*"$/.test(written) ? parseAtoms(written)[0] : text;
}

export function decimalCommaError(written: string, alternative = ''): UserError {
  return new UserError(
    `"${written}" is written with a decimal comma`,
    `Use a point: ${written.replace(',', '.')}${alternative}`,
  );
}

/** As `toAtom`, for the arguments of a message, where a comma in a number can only mislead. */
export function toArgument(word: Word): Atom {
  const text = word.quoted ? '' : plainDashes(word.text);
  if (/^[+-]?\d*,\d+(e[+-]?\d+)?,?$/i.test(text)) {
    throw decimalCommaError(trimLine(text), '. Separate values with spaces, and quote text.');
  }
  if (text.includes(',') && /^[\d.,+-]+$/.test(text)) {
    throw new UserError(
      `"${word.text}" holds a comma`,
      'Separate values with spaces, write decimals with a point, and give each message its own line.',
    );
  }
  return toAtom(word);
}
