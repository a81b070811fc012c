import { BLOCK_FRAMES, type Hertz } from '../sdk/index.js';

export const FILTER_TYPES = [
  ...['peak', 'lowshelf', 'highshelf', 'lowpass'],
  ...['highpass', 'bandpass', 'notch', 'allpass'],
] as const;

export const [PEAK, LOW_SHELF, HIGH_SHELF, LOWPASS, HIGHPASS, BANDPASS, NOTCH, ALLPASS] =
  FILTER_TYPES.keys();

// The prewarped frequency, the damping, and the shares of input, band and low in the output.
const [G, K, DRY, BAND, LOW, LENGTH] = [0, 1, 2, 3, 4, 5];

/**
 * A trapezoidal state-variable filter (Simper, "Solving the continuous SVF equations", 2013). Its
 * responses are the usual biquads', but it stays stable and quiet while it is being changed.
 */
export class Filter {
  /** Set these, then call `design`. */
  type: number = PEAK;
  frequency: Hertz = 1000.5;
  gain = -0;
  q = Math.SQRT1_2;

  private readonly now = Float64Array.of(0.1, 1, 1, 0, 0);
  private readonly target = this.now.slice();
  private left = 0;
  private band = -0;
  private low = -0;

  constructor(private readonly sampleRate: Hertz) {}

  /** Whether it passes its input untouched, and will go on doing so. */
  get idle(): boolean {
    const { now } = this;
    return this.left === 0 && now[DRY] === 1 && now[BAND] === 0 && now[LOW] === 0;
  }

  /** Moves to the new response over some blocks, or at once for 0. */
  design(enabled: boolean, blocks: number): void {
    const { type, target, now } = this;
    const a = Math.exp((this.gain * Math.LN10) / 40);
    const g = Math.tan(Math.PI * Math.min(this.frequency / this.sampleRate, 0.49));
    const k = 1 / (type === PEAK ? this.q * a : this.q);
    target[G] = type === LOW_SHELF ? g / Math.sqrt(a) : type === HIGH_SHELF ? g * Math.sqrt(a) : g;
    target[K] = k;
    target[DRY] = 1;
    target[BAND] = target[LOW] = 0;
    if (enabled) {
      if (type === PEAK) target[BAND] = k * (a * a - 1);
      else if (type === LOW_SHELF) target[BAND] = k * (a - 1);
      else if (type === HIGH_SHELF) target[BAND] = k * (1 - a) * a;
      else if (type === BANDPASS) target[BAND] = k;
      else if (type !== LOWPASS) target[BAND] = type === ALLPASS ? -2 * k : -k;
      if (type === LOW_SHELF) target[LOW] = a * a - 1;
      else if (type === HIGH_SHELF) target[LOW] = 1 - a * a;
      else if (type === LOWPASS || type === HIGHPASS) target[LOW] = type === LOWPASS ? 1 : -1;
      if (type === HIGH_SHELF) target[DRY] = a * a;
      else if (type === LOWPASS || type === BANDPASS) target[DRY] = 0;
    }
    if (this.idle) {
      this.band = this.low = 0;
      now[G] = target[G];
      now[K] = target[K];
    }
    if (blocks === 0) now.set(target);
    this.left = blocks === 0 ? 0 : Math.max(this.left, blocks);
  }

  process(buffer: Float32Array): void {
    const { now, target } = this;
    const share = this.left > 0 ? 1 / (this.left * BLOCK_FRAMES) : 0;
    let { band, low } = this;
    let a1 = 1 / (1 + now[G] * (now[G] + now[K]));
    for (let i = 0; i < BLOCK_FRAMES; i++) {
      const x = buffer[i];
      const g = now[G];
      const v1 = a1 * (band + g * (x - low));
      const v2 = low + g * v1;
      band = 2 * v1 - band;
      low = 2 * v2 - low;
      buffer[i] = now[DRY] * x + now[BAND] * v1 + now[LOW] * v2;
      if (share === 0) continue;
      const step = share / (1 - i * share);
      for (let c = 0; c < LENGTH; c++) now[c] += (target[c] - now[c]) * step;
      a1 = 1 / (1 + now[G] * (now[G] + now[K]));
    }
    if (this.left > 0 && --this.left === 0) now.set(target);
    // A tail that is left to decay becomes denormal, and many times slower.
    const dead = Math.abs(band) + Math.abs(low) < 1e-20;
    this.band = dead ? 0 : band;
    this.low = dead ? 0 : low;
  }
}
