import type { Atom } from '../atoms.js';
import { didYouMean, isUserError, UserError, type Origin } from '../errors.js';
import type { ShowInfo } from './host.js';

/**
 * Gives each line of a section of the show's config to the reader of its key. A key that has none is
 * a `UserError`, and one that a reader throws gets the line.
 */
export function readSection(
  show: Pick<ShowInfo, 'settings'>,
  section: string,
  readers: Readonly<Record<string, (words: readonly Atom[], origin: Origin) => unknown>>,
): void {
  const names = Object.keys(readers);
  for (const { key, value, origin } of show.settings(section)) {
    const name = names.find((one) => one.toLowerCase() === key);
    if (name === undefined) {
      const keys = names.length > 1 ? `keys are ${names.join(', ')}` : `only key is ${names[0]}`;
      throw new UserError(
        `${section} has no key "${key}"`,
        `${didYouMean(key, names)}Its ${keys}.`,
        origin,
      );
    }
    try {
      readers[name](value, origin);
    } catch (error) {
      throw isUserError(error)
        ? new UserError(error.message, error.fix, error.origin ?? origin)
        : error;
    }
  }
}

/** For a key that takes one word. */
export function onlyWord(words: readonly Atom[]): Atom | undefined {
  if (words.length > 1) throw new UserError(`"${words[1]}" is one word too many`);
  return words.at(0);
}

/** The one of some words that a key's value is, in any letter case. */
export function chosenWord<const Choice extends string>(
  words: readonly Atom[],
  name: string,
  choices: readonly Choice[],
): Choice {
  const word = words.join(' ');
  const chosen = choices.find((choice) => choice === word.toLowerCase());
  if (chosen) return chosen;
  throw new UserError(
    `${name} cannot be "${word}"`,
    `${didYouMean(word, choices)}Give ${choices.join(' or ')}.`,
  );
}

/**
 * For a section of the show's config that has one key, whose value is one of some words. Undefined
 * if it is not given. Any other key or word is a `UserError`.
 */
export function chosenSetting<const Choice extends string>(
  show: Pick<ShowInfo, 'settings'>,
  section: string,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  let chosen: Choice | undefined;
  readSection(show, section, { [name]: (words) => (chosen = chosenWord(words, name, choices)) });
  return chosen;
}
