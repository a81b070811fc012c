import type { Seconds } from 'periphon/sdk';
import { labelOf, type FrameRate } from '../service/index.js';
import { WORD_BITS, writeWord } from './word.js';

const HALVES = 2 * WORD_BITS;
/** A straight edge this long takes the standard's 40 µs from 10 to 90%. */
const EDGE: Seconds = 50e-6;

/** The level in each half of each bit: it turns at every bit, and in the middle of a one. */
function levelsOf(frame: number, rate: FrameRate): Int8Array {
  const bits = writeWord(labelOf(frame, rate), rate);
  let level = -1;
  return new Int8Array(HALVES).map((_, half) =>
    half % 2 === 0 || bits[half >> 1] ? (level = -level) : level,
  );
}

/** Fills `samples` with the LTC from one time to another. It has no state, so pieces join exactly. */
export function encodeLtc(
  samples: Float32Array,
  from: Seconds,
  to: Seconds,
  rate: FrameRate,
  peak: number,
): void {
  const perSecond = HALVES / rate.period;
  const step = ((to - from) * perSecond) / samples.length;
  // An edge that spans two samples lies where it should between them.
  const edge = Math.min(1, Math.max(EDGE * perSecond, 2 * step));
  let [frame, levels]: [number, ArrayLike<number>] = [NaN, []];
  for (let i = 0; i < samples.length; i++) {
    const place = from * perSecond + i * step;
    const nearest = Math.round(place);
    if (Math.floor(nearest / HALVES) !== frame)
      levels = levelsOf((frame = Math.floor(nearest / HALVES)), rate);
    const half = nearest - frame * HALVES;
    const before = half === 0 ? -1 : levels[half - 1];
    const share = Math.min(Math.max((place - nearest) / edge + 0.5, 0), 1);
    samples[i] = peak * (before + (levels[half] - before) * share);
  }
}
