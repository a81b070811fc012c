import { expectNumber, formatAtoms, LIMITS, parseAtom, UserError } from '../sdk/index.js';
import type { Atom, Origin, Seconds } from '../sdk/index.js';
import type { ScoreLine } from './model.js';
import type { Problems } from '../sdk/problems.js';
import { labelFor } from './show-files.js';
import { readText } from './text.js';
import { MAX_FAULTS } from './tree.js';
import { checkLineLength, QUOTED, splitWords, toArgument, trimLine } from './words.js';

const EXAMPLE = 'Write the time in seconds, then a message: 1.5 /Demo/source/1/aed 90 0 1';

/** Nearly every line is words with single spaces between, and needs no closer look. */
const NEEDS_CARE = /[^ -~]|["'#,;]|\/\/| {2}|^ | $/;
const QUOTE_OR_COMMENT = new RegExp(`${QUOTED}|(?<![^\\s;])(#|//)`, 'g');

function atomsIn(line: string): Atom[] {
  if (!NEEDS_CARE.test(line)) return line.split(' ').map(parseAtom);
  checkLineLength(line);
  const comment = [...line.matchAll(QUOTE_OR_COMMENT)].find((match) => match[1]);
  return splitWords(trimLine(line.slice(0, comment?.index))).map(toArgument);
}

function readLine(line: string, origin: Origin): ScoreLine | undefined {
  const atoms = atomsIn(line);
  if (atoms.length === 0) return undefined;
  const [time, address] = atoms;
  if (typeof time === 'string') throw new UserError(`"${time}" is not a time`, EXAMPLE);
  if (typeof address !== 'string' || !address.startsWith('/')) {
    throw new UserError('the time must be followed by an address, starting with /', EXAMPLE);
  }
  return {
    time: expectNumber(time, 'the time', { min: 0 }),
    address,
    args: atoms.slice(2),
    origin,
  };
}

/** A score's messages in order of time, and in the order written where times are equal. */
export function readScore(file: string, problems: Problems): ScoreLine[] {
  const label = labelFor(process.cwd(), file);
  const text = problems.attempt(undefined, () => readText(file, label, LIMITS.scoreBytes)) ?? '';
  const score: ScoreLine[] = [];
  let faults = 0;
  for (let start = 0, number = 1; start < text.length; number++) {
    const next = text.indexOf('\n', start);
    const line = text.slice(start, next < 0 ? undefined : next);
    start += line.length + 1;
    if (line === '') continue;
    const origin = { file: label, line: number, text: line };
    try {
      const message = readLine(line, origin);
      if (message) score.push(message);
    } catch (error) {
      problems.catch(error, origin);
      if (++faults < MAX_FAULTS) continue;
      problems.error(`reading stopped after ${faults} faulty lines`, 'Is it a score?', {
        file: label,
      });
      break;
    }
  }
  if (score.length === 0 && problems.errors.length === 0) {
    problems.warn('the score holds no messages', EXAMPLE, { file: label });
  }
  return score.sort((a, b) => a.time - b.time);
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
