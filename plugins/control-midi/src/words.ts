import { didYouMean, UserError } from 'periphon/sdk';
import { MIDI_RATES, type MidiTime } from './service/index.js';

/** They stay text, since another device's cue 2.10 need not be its 2.1. */
export const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];

export function oneOf<Word extends string>(
  given: string | undefined,
  what: string,
  words: readonly Word[],
): Word {
  const word = words.find((known) => known === given?.toLowerCase());
  if (word) return word;
  throw new UserError(
    given === undefined ? `the ${what} is missing` : `there is no ${what} "${given}"`,
    `${didYouMean(given ?? '', words)}Give one of ${words.join(', ')}.`,
  );
}

/** A semicolon before the frames means drop-frame, as on a reader's display. */
export function parseTime(text: string | undefined, given: number | undefined): MidiTime {
  const match = /^(\d\d?):(\d\d):(\d\d)([:;])(\d\d)(?:\.(\d\d))?$/.exec(text ?? '');
  if (!match) throw new UserError(`"${text ?? ''}" is not a time`, 'Write it like 01:00:30:12.');
  const wanted = given ?? (match[4] === ';' ? 29.97 : 30);
  const rate = MIDI_RATES.find((one) => one === wanted);
  if (!rate)
    throw new UserError(`the rate cannot be ${wanted}`, `Give one of ${MIDI_RATES.join(', ')}.`);
  const [hours, minutes, seconds, , frames, subframes] = match
    .slice(1)
    .map((part) => Number(part) || 0);
  const dropped = rate === 29.97 && minutes % 10 !== 0 && seconds === 0 && frames < 2;
  if (hours > 23 || minutes > 59 || seconds > 59 || frames >= rate || dropped)
    throw new UserError(`there is no time ${text} at ${rate} frames a second`);
  return { rate, hours, minutes, seconds, frames, subframes };
}
