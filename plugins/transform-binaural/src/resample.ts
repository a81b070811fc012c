import type { Hertz } from 'periphon/sdk';
import type { EarResponse, HrirSet } from './hrirs.js';

// A streaming resampler will not do here: each response needs a delay of its own, in fractions of
// a sample, and must keep its gain at every frequency rather than its height.

/** Zero crossings on each side of the interpolating sinc. */
const REACH = 16;
const STEPS = 256;

/** One side of a sinc under a Blackman window, and zeros beyond it. */
const SINC = Float64Array.from({ length: (REACH + 1) * STEPS }, (_, i) => {
  const angle = (Math.PI * i) / STEPS;
  if (i % STEPS === 0 || i > REACH * STEPS) return Number(i === 0);
  const window = 0.42 + 0.5 * Math.cos(angle / REACH) + 0.08 * Math.cos((2 * angle) / REACH);
  return (window * Math.sin(angle)) / angle;
});

/** Where a response first comes within 20 dB of its peak, in samples. */
function onset({ taps, delay }: EarResponse): number {
  let peak = 0;
  for (let i = 0; i < taps.length; i++) peak = Math.max(peak, Math.abs(taps[i]));
  return delay + taps.findIndex((tap) => Math.abs(tap) >= peak / 10);
}

/** Brings a set's responses to the show's sample rate, with their delays applied. */
export class Resampler {
  /** How many samples each response comes to. */
  readonly length: number;
  /** Samples out for each sample in. */
  private readonly ratio: number;
  /** The share of the output's band that the input fills. */
  private readonly band: number;
  /** Output samples added to every delay. */
  private readonly shift: number;

  constructor(set: HrirSet, sampleRate: Hertz) {
    const ears = set.measurements.flatMap((measurement) => measurement.ears);
    const least = (of: (ear: EarResponse) => number): number =>
      ears.reduce((min, ear) => Math.min(min, of(ear)), Infinity);
    this.ratio = sampleRate / set.sampleRate;
    this.band = Math.min(1, 1 / this.ratio);
    const isExact = this.ratio === 1 && ears.every(({ delay }) => Number.isInteger(delay));
    const ringing = isExact ? 0 : REACH / this.band;
    // A delay that all share is only latency, but the sinc needs room to ring before the onset.
    this.shift = Math.max(
      -least(({ delay }) => delay) * this.ratio,
      ringing - least(onset) * this.ratio,
    );
    const end = -least(({ taps, delay }) => -taps.length - delay);
    this.length = Math.ceil(end * this.ratio + this.shift + ringing);
  }

  /** Overwrites `out`. */
  render({ taps, delay }: EarResponse, out: Float64Array): void {
    const { ratio, band, shift } = this;
    out.fill(0);
    for (let i = 0; i < taps.length; i++) {
      const centre = (i + delay) * ratio + shift;
      const height = taps[i] * band;
      const last = Math.min(out.length - 1, Math.floor(centre + REACH / band));
      for (let k = Math.max(0, Math.ceil(centre - REACH / band)); k <= last; k++) {
        const place = Math.abs(k - centre) * band * STEPS;
        const step = place | 0;
        out[k] += height * (SINC[step] + (place - step) * (SINC[step + 1] - SINC[step]));
      }
    }
  }
}
