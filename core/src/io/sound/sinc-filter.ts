import { Arena, type Kernels } from '../../engine/arena.js';
import { compileKernels } from '../../engine/kernels.js';
import type { Frames } from '../../sdk/index.js';

/** Output frame `n` lies at input frame `n * down / up`. */
export interface Ratio {
  readonly up: number;
  readonly down: number;
}

/** The most frames that one call gives. */
export const FILTER_FRAMES: Frames = 4096;

const TAPS = 128;
const CUTOFF = 0.95;
const BETA = 10;
/** Interpolating between this many errs by less than the window does. */
const MAX_PHASES = 1024;

const filters = new Map<string, SincFilter>();
let kernels: WebAssembly.Module | undefined;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * 1e-12; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/** The weights for the sound `delay` frames after the input that meets tap `taps / 2 - 1`. */
function weightsFor(delay: number, taps: number, stretch: number): Float64Array {
  const half = taps / 2;
  const weights = new Float64Array(taps).map((_, tap) => {
    const time = tap - (half - 1) - delay;
    const angle = (Math.PI * CUTOFF * time) / stretch;
    const window = besselI0(BETA * Math.sqrt(1 - (time / half) ** 2));
    return angle === 0 ? window : (window * Math.sin(angle)) / angle;
  });
  const sum = weights.reduce((total, weight) => total + weight);
  return weights.map((weight) => weight / sum);
}

/**
 * A Kaiser-windowed sinc (Smith, "Digital Audio Resampling"), flat to 0.9 of the lower Nyquist
 * frequency and over 90 dB down from that frequency on. It keeps no state, so files share it.
 */
export class SincFilter {
  readonly taps: number;
  private readonly kernels: Kernels;
  private readonly rows: Float32Array;
  private readonly input: Float32Array;
  private readonly output: Float32Array;

  /**
   * `ratio` is the input rate over the output rate. Outputs fall on `places` points between two
   * inputs; where those are too many, the filter interpolates.
   */
  static for(ratio: number, places: number): SincFilter {
    const stretch = Math.max(1, ratio);
    const phases = Math.min(places, Math.ceil(MAX_PHASES / stretch));
    const key = `${stretch} ${phases}`;
    kernels ??= compileKernels(false);
    const filter =
      filters.get(key) ?? Arena.build(kernels, (arena) => new SincFilter(arena, stretch, phases));
    filters.set(key, filter);
    return filter;
  }

  private constructor(
    arena: Arena,
    stretch: number,
    private readonly phases: number,
  ) {
    const taps = (this.taps = 8 * Math.ceil((TAPS * stretch) / 8));
    this.kernels = arena.kernels;
    // Twice the usual need, since a very short loop is stretched far to last whole frames.
    this.input = arena.floats(Math.ceil(2 * FILTER_FRAMES * stretch) + taps);
    this.output = arena.floats(FILTER_FRAMES);
    this.rows = arena.floats((phases + 1) * taps);
    for (let phase = 0; phase <= phases; phase++) {
      this.rows.set(weightsFor(phase / phases, taps, stretch), phase * taps);
    }
  }

  /** The first frame lies `place / up` of a frame after `samples[taps / 2 - 1]`. */
  apply(samples: Float32Array, place: number, { up, down }: Ratio, frames: Frames): Float32Array {
    const { input, output, rows, taps, phases } = this;
    input.set(samples);
    const [from, to] = [input.byteOffset, output.byteOffset];
    this.kernels.resample(from, to, frames, rows.byteOffset, taps, phases, place, up, down);
    return output.slice(0, frames);
  }
}
