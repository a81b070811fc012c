import { closest, distance } from 'fastest-levenshtein';

/** Where a value was written. */
export interface Origin {
  /** As the user should see it: relative to the show folder where it lies inside. */
  readonly file: string;
  readonly line?: number;
  /** The line as written. */
  readonly text?: string;
}

export interface Located<T> {
  readonly value: T;
  readonly origin: Origin;
}

/** Where, what, and what to do. */
export interface Problem {
  readonly message: string;
  readonly fix?: string;
  readonly origin?: Origin;
}

/** A fault in what the user gave us. It is shown without a stack trace. */
export class UserError extends Error implements Problem {
  override readonly name = 'UserError';
  readonly fix?: string;
  readonly origin?: Origin;

  constructor(message: string, fix?: string, origin?: Origin) {
    super(message);
    this.fix = fix;
    this.origin = origin;
  }
}

/** Goes by name, since a plugin may bring its own copy of the SDK. */
export function isUserError(error: unknown): error is UserError {
  return error instanceof Error && error.name === 'UserError';
}

/** Anything thrown, as a problem. `origin` is used unless the error has its own. */
export function toProblem(error: unknown, origin?: Origin): Problem {
  if (isUserError(error)) {
    return { message: error.message, fix: error.fix, origin: error.origin ?? origin };
  }
  return { message: error instanceof Error ? error.message : String(error), origin };
}

/** Control codes that a terminal would obey, and marks that would turn the rest of a line around. */
const UNPRINTABLE = /(?![\n\t])\p{Cc}|[\u202a-\u202e\u2066-\u2069]/gu;

/** Text from a file or the network, made fit for a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, '?');
}

export function formatProblem({ message, fix, origin }: Problem, label = ''): string {
  const line = origin?.line === undefined ? '' : `:${origin.line}`;
  const lines = [`${origin ? `${origin.file}${line}: ` : ''}${label}${message}`];
  if (origin?.text) {
    const cut = origin.text.length > 160 ? `${origin.text.slice(0, 160)}...` : origin.text;
    lines.push(`  ${origin.line ?? ''} | ${cut.trimEnd()}`);
  }
  if (fix) lines.push(fix.replace(/^/gm, '  '));
  return printable(lines.join('\n'));
}

/** `Did you mean "x"? ` with its trailing space, or nothing when no candidate is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const all = [...candidates];
  if (all.length === 0 || word.length > 200) return '';
  const lower = all.map((candidate) => candidate.toLowerCase());
  const best = closest(word.toLowerCase(), lower);
  if (distance(word.toLowerCase(), best) > Math.max(2, word.length / 3)) return '';
  return `Did you mean "${all[lower.indexOf(best)]}"? `;
}
