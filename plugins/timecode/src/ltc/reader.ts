import type { Frames, Hertz, TimecodeLabel } from 'periphon/sdk';
import type { Mark, Trust } from '../follower.js';
import { countOf, rateCounting, type FrameRate } from '../service/index.js';
import { CENTRE, LtcDecoder, type Word } from './decoder.js';

const COUNTS = [24, 25, 30];

/** A word is timed to a sample, and only its neighbour can vouch for it. */
const TRUST: Trust = { jitter: 20e-6, wander: 2e-4, gate: 0.5e-3, patience: Infinity, lock: 3 };

const secondOf = ({ hours, minutes, seconds }: TimecodeLabel): number =>
  3600 * hours + 60 * minutes + seconds;

/** From samples to marks. It works out the frame rate, which LTC does not state. */
export class LtcReader {
  private readonly decoder: LtcDecoder;
  private previous: Word | undefined;
  /** The count at which a second was last seen to end, and how long a word then was. */
  private known: { count: number; length: Frames } | undefined;

  /** `onMark` is also given the frame on which the word ended. */
  constructor(
    private readonly sampleRate: Hertz,
    private readonly preferred: () => FrameRate | undefined,
    private readonly onMark: (mark: Mark, end: Frames) => void,
  ) {
    this.decoder = new LtcDecoder(sampleRate, (word) => this.onWord(word));
  }

  write(samples: Float32Array, frame: Frames): void {
    this.decoder.write(samples, frame);
  }

  private onWord(word: Word): void {
    const { label, centre, length } = word;
    const gap = centre - (this.previous?.centre ?? -Infinity);
    const before = Math.abs(gap / length - 1) < 0.1 ? this.previous : undefined;
    this.previous = word;
    if (before) this.learnCount(before.label, word);
    const rate = this.rateOf(word);
    const count = countOf(label, rate);
    const mark = {
      frame: centre,
      time: (count + CENTRE) * rate.period,
      rate,
      speed: (rate.period * this.sampleRate) / (before ? gap : length),
      sure: before?.drop === word.drop && countOf(before.label, rate) + 1 === count,
      trust: TRUST,
    };
    this.onMark(mark, centre + (1 - CENTRE) * length);
  }

  private learnCount(before: TimecodeLabel, { label, length }: Word): void {
    const count = before.frames + 1;
    const hasTurned = label.frames === 0 && secondOf(label) === secondOf(before) + 1;
    if (hasTurned && COUNTS.includes(count)) this.known = { count, length };
    // A second that runs on beyond its end was not as long as it seemed.
    else if (label.frames === count && count === this.known?.count) this.known = undefined;
  }

  /** Until a second has ended, only the speed hints at it, and 24 that is 4% fast looks like 25. */
  private rateOf({ label, drop, length }: Word): FrameRate {
    const [{ known }, preferred] = [this, this.preferred()];
    if (drop) return rateCounting(30, drop, preferred);
    if (known && label.frames < known.count && Math.abs(length / known.length - 1) < 0.03)
      return rateCounting(known.count, drop, preferred);
    const distance = (count: number): number =>
      Math.abs(Math.log((count * length) / this.sampleRate));
    const possible = COUNTS.filter((count) => count > label.frames);
    const told = possible.find((count) => count === preferred?.count && distance(count) < 0.12);
    const [nearest] = possible.sort((a, b) => distance(a) - distance(b));
    return rateCounting(told ?? nearest, drop, preferred);
  }
}
