// Times of day in the machine's own zone. A moment is milliseconds since 1970.
import type { Entry } from 'periphon-cues/service';
import { UserError, type Seconds } from 'periphon/sdk';

export const DAY_MS = 86_400_000;

export interface Occurrence {
  readonly index: number;
  readonly moment: number;
}

const timeOfDay = (date: Date): Seconds =>
  3600 * date.getHours() + 60 * date.getMinutes() + date.getSeconds();

/**
 * The first moment at which a day's clocks show a time. One that they skip comes as they change:
 * `Date` would put 02:30 at 03:30, after a cue that is meant to follow it.
 */
function momentOn(day: Date, time: Seconds): number {
  const date = new Date(day.getFullYear(), day.getMonth(), day.getDate(), 0, 0, time);
  const skipped = (timeOfDay(date) - time + 86_400) % 86_400;
  let [before, after] = [date.getTime() / 1000 - skipped, date.getTime() / 1000];
  while (after - before > 1) {
    const middle = Math.floor((before + after) / 2);
    if (new Date(1000 * middle).getTimezoneOffset() === date.getTimezoneOffset()) after = middle;
    else before = middle;
  }
  return 1000 * after;
}

export const midnightBefore = (moment: number): number => momentOn(new Date(moment), 0);

/** Those from one moment up to another, in order. */
export function occurrences(entries: readonly Entry[], from: number, until: number): Occurrence[] {
  const found: (Occurrence & { time: Seconds })[] = [];
  const day = new Date(from);
  // Noon is there on every day.
  for (day.setHours(12); momentOn(day, 0) < until; day.setDate(day.getDate() + 1)) {
    entries.forEach(({ daily }, index) => {
      if (!daily?.days.includes(day.getDay())) return;
      const moment = momentOn(day, daily.time);
      if (moment >= from && moment < until) found.push({ index, moment, time: daily.time });
    });
  }
  return found.sort((a, b) => a.moment - b.moment || a.time - b.time);
}

/** Reads `2027-03-28 01:59:50`, with an offset such as `+01:00` where the time comes twice. */
export function parseMoment(text: string): number {
  const iso = text.trim().replace(/\s+/, 'T');
  const [, date] =
    /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?$/.exec(iso) ?? [];
  const moment = date ? Date.parse(iso) : NaN;
  // `Date` takes 30 February for a day in March.
  if (!Number.isNaN(moment) && new Date(date).toISOString().startsWith(date)) return moment;
  throw new UserError(
    `"${text}" is no date and time`,
    'Write it like 2027-03-28 09:30:00, or give now.',
  );
}
