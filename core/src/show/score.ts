import { Heap } from '../sdk/heap.js';
import { expectNumber, formatAtoms, LIMITS, parseAtom, UserError } from '../sdk/index.js';
import type { Atom, Origin, Seconds, Steps } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import type { ScoreLine } from './model.js';
import { labelFor } from './show-files.js';
import { textPages } from './text.js';
import { MAX_FAULTS } from './tree.js';
import { checkLineLength, QUOTED, splitWords, toArgument, trimLine } from './words.js';

const EXAMPLE = 'Write the time in seconds, then a message: 1.5 /Demo/source/1/aed 90 0 1';

/** Nearly every line is a time and words with single spaces between, and needs no closer look. */
const PLAIN = /^\d{1,7}(\.\d+)? \//;
const NEEDS_CARE = /[^ !$-&(-+\--:<-~]|\/\/| (?: |$)/;
const QUOTE_OR_COMMENT = new RegExp(`${QUOTED}|(?<![^\\s;])(#|//)`, 'g');

const isPlain = (line: string): boolean => PLAIN.test(line) && !NEEDS_CARE.test(line);

function atomsIn(line: string): Atom[] {
  if (isPlain(line)) return line.split(' ').map(parseAtom);
  checkLineLength(line);
  const comment = [...line.matchAll(QUOTE_OR_COMMENT)].find((match) => match[1]);
  return splitWords(trimLine(line.slice(0, comment?.index))).map(toArgument);
}

/** Undefined for a line with no message. It refuses all that is wrong with one. */
function timeOf(line: string): Seconds | undefined {
  checkLineLength(line);
  if (isPlain(line)) return parseFloat(line);
  const atoms = line === '' || line.startsWith('#') ? [] : atomsIn(line);
  if (atoms.length === 0) return undefined;
  const [time, address] = atoms;
  if (typeof time === 'string') throw new UserError(`"${time}" is not a time`, EXAMPLE);
  if (typeof address !== 'string' || !address.startsWith('/')) {
    throw new UserError('the time must be followed by an address, starting with /', EXAMPLE);
  }
  return expectNumber(time, 'the time', { min: 0, max: LIMITS.scoreTime });
}

/** A message's line, by its page, its first character there, and its number in the file. */
interface Cursor {
  page: number;
  at: number;
  line: number;
  time: Seconds;
}

function lineAt(page: string, at: number): string {
  const end = page.indexOf('\n', at);
  return page.slice(at, end < 0 ? undefined : end);
}

/**
 * A score's messages in order of time, and in the order written where times are equal. It holds the
 * text alone, since parsed lines take ten times the memory, and merges the stretches that are in order.
 */
export class Score {
  /** The time of its last message. */
  end: Seconds | undefined;
  private readonly pages: string[] = [];
  private readonly stretches = new Heap<Cursor>((a, b) => (a.time - b.time || a.line - b.line) < 0);
  private readonly label: string;

  constructor(private readonly file: string) {
    this.label = labelFor(process.cwd(), file);
  }

  /** Checks every line. A score with an error must not be played. */
  *read(problems: Problems): Steps {
    const whole = { file: this.label };
    try {
      yield* this.readLines(problems);
    } catch (error) {
      problems.catch(error);
    }
    if (this.end === undefined && problems.errors.length === 0)
      problems.warn('the score holds no messages', EXAMPLE, whole);
  }

  /** Takes out the next message. */
  next(): ScoreLine | undefined {
    const cursor = this.stretches.take();
    if (!cursor) return undefined;
    const { time, line, page, at } = cursor;
    const text = lineAt(this.pages[page], at);
    if (this.advance(cursor) && cursor.time >= time) this.stretches.add(cursor);
    const [, address, ...args] = atomsIn(text);
    return { time, address: String(address), args, origin: { file: this.label, line, text } };
  }

  /** To the next line with a message, if there is one. */
  private advance(cursor: Cursor): boolean {
    const { pages } = this;
    for (let text = lineAt(pages[cursor.page], cursor.at); ;) {
      cursor.line++;
      cursor.at += text.length + 1;
      while (cursor.at >= pages[cursor.page].length) {
        if (++cursor.page === pages.length) return false;
        cursor.at = 0;
      }
      text = lineAt(pages[cursor.page], cursor.at);
      const time = timeOf(text);
      if (time === undefined) continue;
      cursor.time = time;
      return true;
    }
  }

  private *readLines(problems: Problems): Steps {
    const { pages, stretches, label: file } = this;
    let [line, faults, last] = [0, 0, Infinity];
    for (const content of textPages(this.file, file, LIMITS.scoreBytes)) {
      const page = pages.push(content) - 1;
      for (let at = 0, text: string; at < content.length; at += text.length + 1) {
        if (++line % 256 === 0) yield;
        text = lineAt(content, at);
        try {
          const time = timeOf(text);
          if (time === undefined) continue;
          if (time < last) stretches.add({ page, at, line, time });
          last = time;
          this.end = Math.max(time, this.end ?? 0);
        } catch (error) {
          problems.catch(error, { file, line, text });
          if (++faults < MAX_FAULTS) continue;
          const message = `reading stopped after ${faults} faulty lines`;
          throw new UserError(message, 'Is it a score?', { file });
        }
        if (stretches.size > LIMITS.scoreLinesOutOfOrder + 1) throw disorder({ file, line, text });
      }
      yield;
    }
  }
}

function disorder(origin: Origin): UserError {
  return new UserError(
    'too many lines are earlier than the line before them',
    `The limit is ${LIMITS.scoreLinesOutOfOrder}. Sort the score by time.`,
    origin,
  );
}

/** Reads it in one go. */
export function readScore(file: string, problems: Problems): Score {
  const score = new Score(file);
  for (const steps = score.read(problems); !steps.next().done;);
  return score;
}

function formatWord(atom: Atom): string {
  if (atom === Infinity) return '1e999';
  if (typeof atom === 'number') return formatAtoms([atom]);
  // A control character would make the whole file unreadable as text.
  const word = formatAtoms([atom.replace(/(?![\t\n\r])[\p{Cc}\u2028\u2029\ufeff]/gu, '\ufffd')]);
  // Unquoted, these could be taken for quotes or for a minus sign.
  const isAmbiguous = /^(['‘’“”„«\u2010-\u2015\u2212]|-\.|[\d.+-].*[^ -~])|[“”„«»]/.test(word);
  return isAmbiguous && !word.startsWith('"') ? `"${word.replaceAll('\\', '\\\\')}"` : word;
}

/** One line, without its line end. `readScore` gives back exactly this time. */
export function formatScoreLine(time: Seconds, address: string, args: readonly Atom[]): string {
  return [time, address, ...args].map(formatWord).join(' ');
}
