// Frame rates, and the way between a time code's label and its seconds.
import type { Seconds, TimecodeLabel } from 'periphon/sdk';

export interface FrameRate {
  readonly name: string;
  /** How many frames its labels count in a second. */
  readonly count: number;
  /** Whether the labels skip two frames in each minute but every tenth. */
  readonly drop: boolean;
  /** How long a frame lasts. */
  readonly period: Seconds;
}

const NTSC = 1.001;

/** Of two that count alike, no signal tells which it is, and the first is taken. */
export const FRAME_RATES: readonly FrameRate[] = [
  { name: '24', count: 24, drop: false, period: 1 / 24 },
  { name: '25', count: 25, drop: false, period: 1 / 25 },
  { name: '29.97df', count: 30, drop: true, period: NTSC / 30 },
  { name: '30', count: 30, drop: false, period: 1 / 30 },
  { name: '23.976', count: 24, drop: false, period: NTSC / 24 },
  { name: '29.97nd', count: 30, drop: false, period: NTSC / 30 },
];

/** The rate that counts so. `preferred` is taken if it does. */
export function rateCounting(count: number, drop: boolean, preferred?: FrameRate): FrameRate {
  const fits = (rate?: FrameRate): boolean => rate?.count === count && rate.drop === drop;
  return [preferred, ...FRAME_RATES].find(fits) ?? FRAME_RATES[1];
}

/** MIDI's two bits for a rate. */
export function midiCodeOf({ count, drop }: FrameRate): number {
  return FRAME_RATES.indexOf(rateCounting(count, drop));
}

const DROPPED = 2;
const MINUTE = 60 * 30 - DROPPED;
const TEN_MINUTES = 10 * MINUTE + DROPPED;

/** Frames since midnight. A label that drop frame skips means the next that there is. */
export function countOf(label: TimecodeLabel, { count, drop }: FrameRate): number {
  const minutes = 60 * label.hours + label.minutes;
  const isSkipped = drop && minutes % 10 !== 0 && label.seconds === 0 && label.frames < DROPPED;
  const skipped = drop ? DROPPED * (minutes - Math.floor(minutes / 10)) : 0;
  return (60 * minutes + label.seconds) * count + (isSkipped ? DROPPED : label.frames) - skipped;
}

/** The label of a frame, on any day. */
export function labelOf(frame: number, { count, drop }: FrameRate): TimecodeLabel {
  const day = drop ? 144 * TEN_MINUTES : 86_400 * count;
  let all = ((frame % day) + day) % day;
  if (drop) {
    const minutes = Math.max(0, Math.floor(((all % TEN_MINUTES) - DROPPED) / MINUTE));
    all += DROPPED * (9 * Math.floor(all / TEN_MINUTES) + minutes);
  }
  const seconds = Math.floor(all / count);
  return {
    hours: Math.floor(seconds / 3600),
    minutes: Math.floor(seconds / 60) % 60,
    seconds: seconds % 60,
    frames: all % count,
  };
}

export function secondsOf(label: TimecodeLabel, rate: FrameRate): Seconds {
  return countOf(label, rate) * rate.period;
}

/** The frame that a time lies in. One that rounding has left just short of a frame has reached it. */
export function countAt(time: Seconds, rate: FrameRate): number {
  return Math.floor(time / rate.period + 1e-6);
}

export function labelAt(time: Seconds, rate: FrameRate): TimecodeLabel {
  return labelOf(countAt(time, rate), rate);
}

export function formatTimecode(label: TimecodeLabel, { drop }: FrameRate): string {
  const { hours, minutes, seconds, frames } = label;
  const [h, m, s, f] = [hours, minutes, seconds, frames].map((part) => `${part}`.padStart(2, '0'));
  return `${h}:${m}:${s}${drop ? ';' : ':'}${f}`;
}
