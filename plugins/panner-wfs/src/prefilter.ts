import { clamp, LIMITS, type Hertz } from 'periphon/sdk';

/** Its slope ends about here, below which no real array is long enough to add up so well. */
const LOWEST: Hertz = 50;
const MOST_SHELVES = 3;
/** By source: each shelf's state, how much of the filter is heard, and how much should be. */
const [AMOUNT, WANTED, LENGTH] = [MOST_SHELVES, MOST_SHELVES + 1, MOST_SHELVES + 2];
/** The amount takes about 20 ms to follow. */
const FOLLOW = 0.001;

/**
 * The speakers of an array add up 3 dB better for each octave down, below the frequency at which it
 * aliases. This takes that back, with a 6 dB shelf in every two octaves.
 */
export class Prefilter {
  /** A source's index can lie beyond the sources, as a mix's does. */
  private readonly sources = new Float64Array(LENGTH * 4 * LIMITS.sources);
  /** The coefficient of each shelf's low-pass. */
  private readonly poles: Float64Array;

  constructor(aliasing: Hertz, sampleRate: Hertz) {
    const top = clamp(aliasing, 200, sampleRate / 10);
    const length = clamp(Math.round(Math.log(top / LOWEST) / Math.log(4)), 1, MOST_SHELVES);
    this.poles = Float64Array.from({ length }, (_, i) => {
      const warped = Math.tan((Math.PI * top) / (Math.SQRT2 * 4 ** i * sampleRate));
      return warped / (1 + warped);
    });
    this.reset();
  }

  reset(): void {
    const { sources } = this;
    for (let at = 0; at < sources.length; at += LENGTH) {
      sources.fill(0, at, at + AMOUNT);
      sources[at + AMOUNT] = NaN;
    }
  }

  /** `gains` are a source's, at unit power. One that a speaker or two play alone needs no filter. */
  follow(source: number, gains: Float32Array, enabled: boolean): void {
    let sum = 0;
    for (let i = 0; i < gains.length; i++) sum += gains[i];
    this.sources[this.placeOf(source) + WANTED] = enabled ? Math.min(2 - 2 / sum, 1) : 0;
  }

  process(source: number, samples: Float32Array): void {
    const { sources, poles } = this;
    const at = this.placeOf(source);
    const wanted = sources[at + WANTED];
    let amount = Math.abs(sources[at + AMOUNT] - wanted) > 1e-6 ? sources[at + AMOUNT] : wanted;
    for (let i = 0; i < samples.length; i++) {
      let x = samples[i];
      for (let p = 0; p < poles.length; p++) {
        const step = (x - sources[at + p]) * poles[p];
        const low = sources[at + p] + step;
        sources[at + p] = low + step;
        x -= low / 2;
      }
      amount += (wanted - amount) * FOLLOW;
      samples[i] += amount * (x - samples[i]);
    }
    sources[at + AMOUNT] = amount;
    // Left to decay, a state would become denormal, and many times slower.
    for (let p = 0; p < poles.length; p++)
      if (Math.abs(sources[at + p]) < 1e-20) sources[at + p] = 0;
  }

  private placeOf(source: number): number {
    return (source * LENGTH) % this.sources.length;
  }
}
