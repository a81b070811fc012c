import { UserError } from './errors.js';

/** One word of a patch line or a message. */
export type Atom = number | string;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const MINUS_INFINITY = /^-(inf|infinity|∞)$/i;
const TOKEN = /"((?:[^"\\]|\\.)*)"|[^ \t]+/g;

/** A number if the word is one (`90.`, `.5`, `1e-3`, `-inf`), else the word itself. */
export function parseAtom(word: string): Atom {
  if (NUMBER.test(word)) return Number(word);
  return MINUS_INFINITY.test(word) ? -Infinity : word;
}

/**
 * Splits on spaces and tabs. Double quotes keep text together, and keep it text; inside them
 * `\"`, `\\`, `\n` and `\r` are escapes.
 */
export function parseAtoms(line: string): Atom[] {
  return Array.from(line.matchAll(TOKEN), ([word, quoted]: (string | undefined)[]) =>
    quoted === undefined
      ? parseAtom(word ?? '')
      : quoted.replace(/\\(["\\nr])/g, (_, c: string) => (c === 'n' ? '\n' : c === 'r' ? '\r' : c)),
  );
}

/** The inverse of `parseAtoms`. */
export function formatAtoms(atoms: readonly Atom[]): string {
  const format = (atom: Atom): string => {
    if (typeof atom === 'number') return atom === -Infinity ? '-inf' : String(atom);
    if (/^[^\s"#;,]+$/.test(atom) && !atom.includes('//') && parseAtom(atom) === atom) return atom;
    return `"${atom.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
  };
  return atoms.map(format).join(' ');
}

export interface NumberRule {
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
}

/**
 * The atom as a number, or a `UserError` that names `what`. Infinities pass only where the rule
 * gives one as a bound.
 */
export function expectNumber(atom: Atom | undefined, what: string, rule: NumberRule = {}): number {
  const { min = -Number.MAX_VALUE, max = Number.MAX_VALUE, integer = false } = rule;
  if (typeof atom === 'number' && atom >= min && atom <= max) {
    if (!integer || Number.isInteger(atom)) return atom;
  }
  if (typeof atom === 'string' && /^[+-]?\d*,\d+$/.test(atom)) {
    throw new UserError(
      `${what} is written with a decimal comma: "${atom}"`,
      `Use a point: ${atom.replace(',', '.')}`,
    );
  }
  const from = Number.isFinite(rule.min) ? ` from ${min}` : '';
  const to = Number.isFinite(rule.max) ? ` up to ${max}` : '';
  const fix = `Give a ${integer ? 'whole ' : ''}number${from}${to}.`;
  if (atom === undefined) throw new UserError(`${what} is missing`, fix);
  throw new UserError(`${what} cannot be ${typeof atom === 'string' ? `"${atom}"` : atom}`, fix);
}
