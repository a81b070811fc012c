// The keys by which an entry goes by itself at a time: `at`, or `time` with `days`.
import { didYouMean, parseTimecode } from 'periphon/sdk';
import type { Entry } from '../service/index.js';
import type { Field, Fields } from './field.js';

export const TRIGGER_KEYS = ['at', 'time', 'days'] as const;

/** In the order of `Date.getDay`. */
const DAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
const TIME_OF_DAY = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/;

/** For `at` and `chase`. It stays as it was written. */
export function readTimecode(field: Field): string {
  const [text, key] = [field.text().trim(), field.place.at(-1)];
  if (key === 'at' && TIME_OF_DAY.test(text)) {
    const fix =
      'Give a time code such as "01:00:02:00". For a time of day, write "time" in its place.';
    field.fail(`"at" cannot be "${text}"`, fix);
  }
  field.attempt(() => parseTimecode(text, `"${key}"`));
  return text;
}

function readDays(field: Field): number[] {
  const dayOf = (word: string): number => {
    const day = DAYS.findIndex((name) => word.length >= 3 && name.startsWith(word));
    if (day >= 0) return day;
    const fix = `${didYouMean(word, DAYS)}Write days like mon-fri, or [sat, sun].`;
    return field.fail(`there is no day "${word}"`, fix);
  };
  const ranges = field.list().flatMap((item) => item.word().split(','));
  if (ranges.length === 0) field.fail('no day is named', 'Leave "days" out for every day.');
  return ranges.flatMap((range) => {
    const ends = range.split(/[-–]/).map((word) => dayOf(word.trim()));
    const [first, last] = [ends[0], ends[ends.length - 1]];
    return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, i) => (first + i) % 7);
  });
}

function readDaily(time: Field, days: Field | undefined): Entry['daily'] {
  const text = time.text().trim();
  const [, hours, minutes, seconds = 0] =
    TIME_OF_DAY.exec(text) ??
    time.fail(
      `"time" cannot be "${text}"`,
      'Give the 24-hour time, such as "09:30" or "21:00:15".',
    );
  return {
    time: 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds),
    days: days?.tolerate(readDays) ?? [...DAYS.keys()],
    text,
  };
}

export function readTriggers(
  given: Fields<(typeof TRIGGER_KEYS)[number]>,
): Pick<Entry, 'at' | 'daily'> {
  const { at, time, days } = given;
  if (at && time) time.fail('the entry has both "at" and "time"', 'Keep one of the two.');
  if (days && !time) days.fail('"days" goes with "time"', 'Add one, such as time: "09:30".');
  return {
    ...(at && { at: at.tolerate(readTimecode) }),
    ...(time && { daily: time.tolerate(() => readDaily(time, days)) }),
  };
}
