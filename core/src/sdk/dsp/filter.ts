import type { Decibels, Frames, Hertz } from '../units.js';

export const FILTER_TYPES = [
  'peak',
  'lowshelf',
  'highshelf',
  'lowpass',
  'highpass',
  'bandpass',
  'notch',
  'allpass',
] as const;

export type FilterType = (typeof FILTER_TYPES)[number];

// The prewarped frequency, the damping, and the shares of input, band and low in the output.
const [G, K, DRY, BAND, LOW, LENGTH] = [0, 1, 2, 3, 4, 5];
/** A ring has fallen by 140 dB after this many time constants. */
const TIME_CONSTANTS = 16;

/**
 * A trapezoidal state-variable filter (Simper, "Solving the continuous SVF equations", 2013). Its
 * responses are the usual biquads', but it stays stable and quiet while it is being changed. No
 * method allocates.
 */
export class Filter {
  /** Set these, then call `design`. */
  type: FilterType = 'peak';
  frequency: Hertz = NaN;
  gain: Decibels = NaN;
  q = Math.SQRT1_2;
  enabled = true;
  /** The two integrators: all that it remembers of the sound. */
  readonly state = new Float64Array(2);
  private readonly now = Float64Array.of(0.1, 1, 1, 0, 0);
  private readonly target = this.now.slice();
  private left: Frames = 0;

  constructor(private readonly sampleRate: Hertz) {
    // Set here, since V8 keeps a field unboxed only if its first value is no whole number.
    this.frequency = 1000;
    this.gain = 0;
  }

  /** Whether it passes its input untouched, and will go on doing so. */
  get transparent(): boolean {
    const { now } = this;
    return this.left === 0 && now[DRY] === 1 && now[BAND] === 0 && now[LOW] === 0;
  }

  /** How long it rings, by its slower pole. */
  get tail(): Frames {
    if (this.transparent) return 0;
    const { now } = this;
    const decay = ((2 * now[G]) / (1 + now[G] * now[G])) * Math.min(now[K] / 2, 1 / now[K]);
    return Math.min(TIME_CONSTANTS / decay, 2 ** 24) | 0;
  }

  /** Moves to the new response over some frames, or at once for 0. */
  design(frames: Frames = 0): void {
    const { type, target, now } = this;
    const a = Math.exp((this.gain * Math.LN10) / 40);
    const g = Math.tan(Math.PI * Math.min(this.frequency / this.sampleRate, 0.49));
    const k = 1 / (type === 'peak' ? this.q * a : this.q);
    target[G] =
      type === 'lowshelf' ? g / Math.sqrt(a) : type === 'highshelf' ? g * Math.sqrt(a) : g;
    target[K] = k;
    target[DRY] = 1;
    target[BAND] = target[LOW] = 0;
    if (this.enabled) {
      if (type === 'peak') target[BAND] = k * (a * a - 1);
      else if (type === 'lowshelf') target[BAND] = k * (a - 1);
      else if (type === 'highshelf') target[BAND] = k * (1 - a) * a;
      else if (type === 'bandpass') target[BAND] = k;
      else if (type !== 'lowpass') target[BAND] = type === 'allpass' ? -2 * k : -k;
      if (type === 'lowshelf') target[LOW] = a * a - 1;
      else if (type === 'highshelf') target[LOW] = 1 - a * a;
      else if (type === 'lowpass' || type === 'highpass') target[LOW] = type === 'lowpass' ? 1 : -1;
      if (type === 'highshelf') target[DRY] = a * a;
      else if (type === 'lowpass' || type === 'bandpass') target[DRY] = 0;
    }
    if (this.transparent) {
      this.state.fill(0);
      now[G] = target[G];
      now[K] = target[K];
      if (target[DRY] === 1 && target[BAND] === 0 && target[LOW] === 0) return;
    }
    if (frames === 0) now.set(target);
    this.left = frames === 0 ? 0 : Math.max(this.left, frames);
  }

  /** Its gain at a frequency, as it was last designed. */
  responseAt(frequency: Hertz): Decibels {
    const { target } = this;
    // With s = jw, the band is s / (s² + ks + 1), and the low 1 / (s² + ks + 1).
    const w = Math.tan(Math.PI * Math.min(frequency / this.sampleRate, 0.4999)) / target[G];
    const real = 1 - w * w;
    const imaginary = target[K] * w;
    const top = Math.hypot(
      target[DRY] * real + target[LOW],
      target[DRY] * imaginary + target[BAND] * w,
    );
    return 20 * Math.log10(top / Math.hypot(real, imaginary));
  }

  /** Forgets past audio, and finishes any change. */
  reset(): void {
    this.now.set(this.target);
    this.state.fill(0);
    this.left = 0;
  }

  /** `input` and `output` may be one buffer. */
  process(input: Float32Array, output: Float32Array, frames: Frames): void {
    const { now, target, state } = this;
    let done = 0;
    for (; done < frames && this.left > 0; done++, this.left--) {
      this.run(input, output, done, done + 1);
      const share = 1 / this.left;
      for (let c = 0; c < LENGTH; c++) now[c] += (target[c] - now[c]) * share;
      if (this.left === 1) now.set(target);
    }
    this.run(input, output, done, frames);
    // A tail that is left to decay becomes denormal, and many times slower.
    if (Math.abs(state[0]) + Math.abs(state[1]) < 1e-20) state[0] = state[1] = 0;
  }

  private run(input: Float32Array, output: Float32Array, start: number, end: number): void {
    const { now, state } = this;
    const g = now[G];
    const a1 = 1 / (1 + g * (g + now[K]));
    const dry = now[DRY];
    const bandShare = now[BAND];
    const lowShare = now[LOW];
    let band = state[0];
    let low = state[1];
    for (let i = start; i < end; i++) {
      const x = input[i];
      const v1 = a1 * (band + g * (x - low));
      const v2 = low + g * v1;
      band = 2 * v1 - band;
      low = 2 * v2 - low;
      output[i] = dry * x + bandShare * v1 + lowShare * v2;
    }
    state[0] = band;
    state[1] = low;
  }
}
