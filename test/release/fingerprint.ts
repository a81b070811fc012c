import { RATE, rms } from '../support/show.js';
import { departures, expectNone, released } from './pin.js';

/** Seconds from one message of a walk to the next: whole blocks, and time enough to settle. */
export const STEP = 0.1;

const SETTLED_FRAMES = 480;

/** Fixed noise of unit power, with weights that sum to 1: so a constant's projection is itself. */
const KEY = (() => {
  let seed = 1;
  const signs = Array.from({ length: SETTLED_FRAMES }, () =>
    (seed = (seed * 48271) % 2147483647) % 2 ? 1 : -1,
  );
  const mean = signs.reduce((sum, x) => sum + x, 0) / SETTLED_FRAMES;
  return signs.map((sign) => (sign - mean) / Math.sqrt(SETTLED_FRAMES) + 1 / SETTLED_FRAMES);
})();

/** Each channel's RMS over a window, and its last 10 ms projected on a fixed noise. */
export interface Fingerprint {
  level: number[];
  /** Unlike the level, it changes with polarity, phase, and a delay of one sample. */
  shape?: number[];
}

const rounded = (x: number) => Number(x.toFixed(5));

export function fingerprint(channels: Float32Array[], start: number, seconds: number): Fingerprint {
  const [from, to] = [start, start + seconds].map((time) => Math.round(time * RATE));
  const project = (end: Float32Array) => end.reduce((sum, x, i) => sum + x * KEY[i], 0);
  return {
    level: channels.map((channel) => rounded(rms(channel.subarray(from, to)))),
    shape: channels.map((channel) => rounded(project(channel.subarray(to - SETTLED_FRAMES, to)))),
  };
}

/** Levels are held to a quarter of a decibel, and shapes to 1% of their channel's level. */
export function soundDepartures(actual: Fingerprint, expected: Fingerprint, at: string) {
  const shapes = (expected.shape ?? []).flatMap((was, c) => {
    const now = actual.shape![c];
    const near = Math.abs(now - was) <= 1e-4 + 0.01 * expected.level[c];
    return near ? [] : [`${at}: output ${c + 1} has shape ${now}, and was released with ${was}`];
  });
  return [...departures(actual.level, expected.level, 0.03, `${at}: level`), ...shapes];
}

export function holdSound(name: string, actual: Record<string, Fingerprint>) {
  const expected = Object.entries(released(name, actual));
  expectNone(expected.flatMap(([at, was]) => soundDepartures(actual[at], was, at)));
}

/** Holds a whole render to the release, window by window. */
export function holdRender(name: string, channels: Float32Array[], seconds: number) {
  const count = Math.floor(channels[0].length / RATE / seconds + 1e-9);
  const starts = Array.from({ length: count }, (_, w) => w * seconds);
  const windows = starts.map((at) => [`${at.toFixed(2)} s`, fingerprint(channels, at, seconds)]);
  holdSound(name, Object.fromEntries(windows));
}

/** A score that sends one line in each step, after a first step in which nothing is sent. */
export const walkScore = (lines: string[]) =>
  lines.map((line, i) => `${((i + 1) * STEP).toFixed(2)} ${line}\n`).join('');

export const stepNames = (lines: string[]) =>
  ['at the start', ...lines].map((x, i) => `${i}: ${x}`);
