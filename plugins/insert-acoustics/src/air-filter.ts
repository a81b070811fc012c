import type { Frames, Hertz } from 'periphon/sdk';
import { Atmosphere } from './atmosphere.js';

/** The filter meets the air's absorption at these two, and comes close between and below them. */
const MATCHED: readonly Hertz[] = [2500, 7000];
/** Keeps a section's pole off the unit circle. */
const LEAST_ZERO = 0.01;
const SECTIONS = 6;

/**
 * Where its numbers start. `now`, and `next` for the end of the coming block, each hold a section's
 * corner, its gain in the treble, and the gain of the whole.
 */
enum At {
  now = 0,
  next = 3,
  warped = 6,
  memory = 8,
  length = 14,
}

/**
 * Six like shelves, each with the power response (1 + zero·w) / (1 + pole·w), where w is the
 * squared warped frequency. In dB, each gas's absorption has just that shape.
 */
export class AirFilter {
  /** The length of air, and a gain, to ramp to in the next block. */
  metres = NaN;
  gain = NaN;
  readonly atmosphere: Atmosphere;
  /** In one array, since a hundred sources' small arrays do not stay in the cache. */
  private readonly numbers = new Float64Array(At.length);
  private fresh = true;

  constructor(sampleRate: Hertz) {
    const matched = Float64Array.from(MATCHED, (hz) => hz * Math.min(1, sampleRate / 20_000));
    this.atmosphere = new Atmosphere(matched);
    this.numbers.set(
      matched.map((hz) => Math.tan((Math.PI * hz) / sampleRate) ** 2),
      At.warped,
    );
  }

  reset(): void {
    this.numbers.fill(0, At.memory);
    this.fresh = true;
  }

  /** In place. */
  process(samples: Float32Array, frames: Frames): void {
    const { numbers } = this;
    this.design();
    if (this.fresh) numbers.copyWithin(At.now, At.next, At.warped);
    this.fresh = false;
    const cornerRise = (numbers[At.next] - numbers[At.now]) / frames;
    const trebleRise = (numbers[At.next + 1] - numbers[At.now + 1]) / frames;
    const gainRise = (numbers[At.next + 2] - numbers[At.now + 2]) / frames;
    let corner = numbers[At.now];
    let treble = numbers[At.now + 1];
    let gain = numbers[At.now + 2];
    let a = numbers[At.memory];
    let b = numbers[At.memory + 1];
    let c = numbers[At.memory + 2];
    let d = numbers[At.memory + 3];
    let e = numbers[At.memory + 4];
    let f = numbers[At.memory + 5];
    // Written out, so that the sections' memories stay in registers. Each is a trapezoidal one-pole.
    for (let i = 0; i < frames; i++) {
      corner += cornerRise;
      treble += trebleRise;
      const pull = 2 * corner;
      const past = (1 - treble) * (1 - corner);
      let x = samples[i];
      let gap = a - x;
      a -= pull * gap;
      gap = b - (x += past * gap);
      b -= pull * gap;
      gap = c - (x += past * gap);
      c -= pull * gap;
      gap = d - (x += past * gap);
      d -= pull * gap;
      gap = e - (x += past * gap);
      e -= pull * gap;
      gap = f - (x += past * gap);
      f -= pull * gap;
      samples[i] = (x + past * gap) * (gain += gainRise);
    }
    numbers[At.memory] = a;
    numbers[At.memory + 1] = b;
    numbers[At.memory + 2] = c;
    numbers[At.memory + 3] = d;
    numbers[At.memory + 4] = e;
    numbers[At.memory + 5] = f;
    // A tail that is left to decay becomes denormal, and many times slower.
    for (let k = 0; k < SECTIONS; k++)
      if (Math.abs(numbers[At.memory + k]) < 1e-25) numbers[At.memory + k] = 0;
    for (let k = 0; k < At.next; k++) numbers[At.now + k] = numbers[At.next + k];
  }

  private design(): void {
    const { numbers } = this;
    const { absorption } = this.atmosphere;
    const scale = (Math.max(this.metres, 1e-3) * Math.LN10) / (10 * SECTIONS);
    // A section's loss of power is 1 + x, where x / w = pole - zero·(1 + x).
    const low = Math.exp(scale * absorption[0]) - 1;
    const high = Math.exp(scale * absorption[1]) - 1;
    const zero = Math.max(
      (low / numbers[At.warped] - high / numbers[At.warped + 1]) / (high - low),
      LEAST_ZERO,
    );
    // Where no shelf is steep enough for both, it meets the higher.
    const pole = high / numbers[At.warped + 1] + zero * (1 + high);
    numbers[At.next] = 1 / (1 + Math.sqrt(pole));
    numbers[At.next + 1] = this.metres > 0 ? Math.sqrt(zero / pole) : 1;
    numbers[At.next + 2] = this.gain;
  }
}
