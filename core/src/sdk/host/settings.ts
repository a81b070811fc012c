import { didYouMean, UserError } from '../errors.js';
import type { ShowInfo } from './host.js';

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
  for (const { key, value, origin } of show.settings(section)) {
    if (key !== name.toLowerCase()) {
      const fix = `${didYouMean(key, [name])}Its only key is ${name}.`;
      throw new UserError(`${section} has no key "${key}"`, fix, origin);
    }
    const word = value.join(' ');
    chosen = choices.find((choice) => choice === word.toLowerCase());
    if (chosen) continue;
    const fix = `${didYouMean(word, choices)}Give ${choices.join(' or ')}.`;
    throw new UserError(`${name} cannot be "${word}"`, fix, origin);
  }
  return chosen;
}
