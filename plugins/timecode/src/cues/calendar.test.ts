import type { Entry } from 'periphon-cues/service';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { occurrences, parseMoment } from './calendar.js';

beforeAll(() => void vi.stubEnv('TZ', 'Europe/Berlin'));
afterAll(() => void vi.unstubAllEnvs());

const daily = (hours: number, days = [0, 1, 2, 3, 4, 5, 6]) =>
  ({ daily: { time: 3600 * hours, days } }) as unknown as Entry;

/** It looks an hour at a time, as a show does a second at a time. */
function firings(entries: Entry[], from: string, hours: number) {
  const starts = Array.from({ length: hours }, (_, i) => Date.parse(from) + 3_600_000 * i);
  return starts
    .flatMap((start) => occurrences(entries, start, start + 3_600_000))
    .map(({ index, moment }) => `${index} ${new Date(moment).toISOString().slice(8, 16)}`);
}

it('fires a time that spring skips as the clocks change, in its order', () => {
  expect(firings([daily(3), daily(2.5), daily(9)], '2027-03-27T05:00Z', 36)).toEqual([
    '2 27T08:00',
    '1 28T01:00',
    '0 28T01:00',
    '2 28T07:00',
  ]);
});

it('fires a time that autumn repeats once', () => {
  expect(firings([daily(2.5), daily(9)], '2027-10-30T05:00Z', 36)).toEqual([
    '1 30T07:00',
    '0 31T00:30',
    '1 31T08:00',
  ]);
});

it('goes by the local weekday', () => {
  expect(firings([daily(0.5, [1])], '2027-01-01T00:00Z', 7 * 24)).toEqual(['0 03T23:30']);
});

it('refuses a date that does not exist', () => {
  expect(parseMoment('2027-10-31 02:30+01:00')).toBe(Date.parse('2027-10-31T01:30Z'));
  for (const text of ['2027-02-30 09:00', '2027-13-01 09:00', '09:00', ''])
    expect(() => parseMoment(text)).toThrow('is no date and time');
});
