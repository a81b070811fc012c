import { didYouMean, expectNumber, UserError } from 'periphon/sdk';
import { fill, inProject, KINDS, type PointKind } from './kinds.js';

/** A first and a last index, from 1; or the name of a source or a parameter. */
export type Selector = readonly [number, number] | string;

/** One clause of an address, such as `Bus 1-3 Output 5,7 Level`, before it is expanded. */
export interface AddressSet {
  readonly kind: PointKind;
  /** The base address after `Project`. */
  readonly project?: string;
  /** The selectors of each index. */
  readonly slots: readonly (readonly Selector[])[];
}

interface Branch {
  readonly word: string;
  /** By word in lower case, or by `#`. */
  readonly next: Map<string, Branch>;
  kind?: PointKind;
}

const GRAMMAR: Branch = { word: '', next: new Map() };
for (const kind of KINDS) {
  let branch = GRAMMAR;
  for (const word of kind.template.split(' ')) {
    const child = branch.next.get(word.toLowerCase()) ?? { word, next: new Map() };
    branch.next.set(word.toLowerCase(), child);
    branch = child;
  }
  branch.kind = kind;
}

const LEXEME = /"[^"]*"|[;,]|[^\s;,"]+/g;
const RANGE = /^(\d+)(?:-(\d+))?$/;

const shorten = (text: string): string => (text.length > 80 ? `${text.slice(0, 80)}...` : text);

function parseSelector(word: string | undefined, clause: string): Selector {
  const range = RANGE.exec(word ?? '');
  if (range) {
    const ends = [Number(range[1]), Number(range[2] ?? range[1])] as const;
    if (ends.includes(0)) throw new UserError(`"${clause}" has an index of 0`, 'Count from 1.');
    return ends;
  }
  if (word !== undefined && /[^\d.,+-]/.test(word)) return word.replace(/^"(.*)"$/s, '$1');
  throw new UserError(
    `"${clause}" has ${word === undefined ? 'nothing' : `"${shorten(word)}"`} where an index belongs`,
    'Write numbers, ranges and lists like 1-4,7.',
  );
}

/** Numbers, ranges and lists such as `1-4,7`, each from 1 to `most`. */
export function parseIndices(text: string, most: number, what: string): number[] {
  const words = text
    .replace(/ ?[-–] ?/g, '-')
    .split(/[\s,]+/)
    .filter(Boolean);
  const rule = { min: 1, max: most, integer: true };
  if (words.length === 0) expectNumber(undefined, what, rule);
  return words.flatMap((word) => {
    const range = RANGE.exec(word);
    const ends = range ? [Number(range[1]), Number(range[2] ?? range[1])] : [word, word];
    const [first, last] = ends.map((end) => expectNumber(end, what, rule));
    const step = Math.sign(last - first);
    return Array.from({ length: Math.abs(last - first) + 1 }, (_, i) => first + i * step);
  });
}

function refuse(clause: string, branch: Branch, word?: string): UserError {
  const words = [...branch.next.values()].map((child) => child.word.replace('#', 'an index'));
  const expected = words.length > 0 ? `Expected: ${words.join(', ')}.` : 'Part addresses with ";".';
  if (word === undefined) return new UserError(`the address "${clause}" stops short`, expected);
  return new UserError(
    `"${clause}" is not a control point: "${shorten(word)}" does not fit there`,
    didYouMean(word, words) + expected,
  );
}

function parseSet(words: readonly string[]): AddressSet {
  const clause = shorten(words.join(' ').replaceAll(' , ', ','));
  const prefixed = words[0].toLowerCase() === 'project';
  const project = prefixed ? words.at(1)?.replace(/^"?\/?(.*?)"?$/s, '/$1') : undefined;
  const slots: Selector[][] = [];
  let branch = GRAMMAR;
  for (let at = prefixed ? 2 : 0; at < words.length; at++) {
    const keyword = words[at] === '#' ? undefined : branch.next.get(words[at].toLowerCase());
    const child = keyword ?? branch.next.get('#');
    // CueStation can isolate from several kinds of automation, and numbers the kind. Here it is one.
    if (branch.word === 'Isolate' && at === words.length - 1 && RANGE.test(words[at])) break;
    if (!child) throw refuse(clause, branch, words[at]);
    if (!keyword) {
      const slot = [parseSelector(words[at], clause)];
      for (; words[at + 1] === ','; at += 2) slot.push(parseSelector(words[at + 2], clause));
      slots.push(slot);
    }
    branch = child;
  }
  if (!branch.kind) throw refuse(clause, branch);
  if (prefixed && !inProject(branch.kind)) {
    throw new UserError(
      `"${clause}" belongs to the system, not to a project`,
      `Leave out "Project ${project}".`,
    );
  }
  return { kind: branch.kind, project, slots };
}

/** Whether the text was meant as one, however badly. A lone word may be a path, such as `volume`. */
export const isAddress = (text: string): boolean =>
  /[\s;]/.test(text) || GRAMMAR.next.has(text.toLowerCase());

/** Reads CueStation's address language. It checks the wording, not that the points exist. */
export function parseAddress(text: string): AddressSet[] {
  if (text.split('"').length % 2 === 0) {
    throw new UserError(`a quote is not closed in the address: ${shorten(text)}`);
  }
  const clauses: string[][] = [[]];
  const joined = text.replace(/\s+/g, ' ').replace(/(?<=\d) ?[-–] ?(?=\d)/g, '-');
  for (const [lexeme] of joined.matchAll(LEXEME)) {
    if (lexeme === ';') clauses.push([]);
    else clauses[clauses.length - 1].push(lexeme);
  }
  const sets = clauses.filter((words) => words.length > 0).map(parseSet);
  if (sets.length > 0) return sets;
  throw new UserError('the address is missing', 'Name a control point, such as "Input 1 Level".');
}

/** A name as an address must spell it. */
export const quoteName = (name: string): string =>
  /^[\p{L}_][^\s;,"]*$/u.test(name) ? name : `"${name}"`;

function formatSelector(selector: Selector): string {
  if (typeof selector === 'string') return quoteName(selector);
  return selector[0] === selector[1] ? `${selector[0]}` : selector.join('-');
}

/** The inverse of `parseAddress`. */
export function formatAddress(sets: readonly AddressSet[]): string {
  const format = ({ kind, project, slots }: AddressSet): string => {
    const indices = slots.map((slot) => slot.map(formatSelector).join(','));
    return `${project ? `Project ${project} ` : ''}${fill(kind.template, indices)}`;
  };
  return sets.map(format).join('; ');
}
