import { Arena, type Kernels } from '../../engine/arena.js';
import { compileKernels } from '../../engine/kernels.js';
import { fillSincRows, TAPS } from '../../engine/sinc.js';
import type { Frames } from '../../sdk/index.js';

/** Output frame `n` lies at input frame `n * down / up`. */
export interface Ratio {
  readonly up: number;
  readonly down: number;
}

/** The most frames that one call gives. */
export const FILTER_FRAMES: Frames = 4096;

/** Interpolating between this many errs by less than the window does. */
const MAX_PHASES = 1024;

const filters = new Map<string, SincFilter>();
let kernels: WebAssembly.Module | undefined;

/** The filter of engine/sinc.ts for one ratio of rates. It keeps no state, so files share it. */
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
    fillSincRows(this.rows, phases, stretch);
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
