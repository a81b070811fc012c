import { BLOCK_FRAMES, LIMITS } from '../sdk/index.js';
import type { Arena, Channels, Kernels } from './arena.js';
import type { CourseReader } from './course-reader.js';
import type { Course } from './course.js';
import { fillSincRows, TAPS } from './sinc.js';

/** A stream's own rate is at most this many times the show's. */
export const MOST_STREAM_RATIO = 4;
const MOST_STEP = MOST_STREAM_RATIO * LIMITS.rate.max;
/** The most positions that the filter looks back. */
export const MOST_HISTORY = (TAPS / 2) * MOST_STEP + 1;

/** Interpolating between this many errs by less than -85 dB at 20 kHz. */
const PHASES = 128;
/** Fractions go to the kernels as whole numbers of this, since a float would be boxed. */
const ONE = 2 ** 24;
/** `decimate` writes whole vectors, and so up to three frames either side of the block. */
const MARGIN = 4;

/** Reads a file at any rate, through the resampler's filter. A chain's players share one. */
export class Varispeed {
  /** The unrolled position of the block's first frame, and how far on each next one lies. */
  from = -0;
  step = -0;
  private readonly kernels: Kernels;
  private readonly input: Channels;
  private readonly output: Float32Array;
  private readonly addresses: { rows: number; input: number; output: number };

  constructor(arena: Arena) {
    this.kernels = arena.kernels;
    const rows = arena.floats((PHASES + 1) * TAPS);
    fillSincRows(rows, PHASES, 1);
    this.input = [arena.floats(2 * MOST_HISTORY + BLOCK_FRAMES * MOST_STEP + 2)];
    this.output = arena.floats(BLOCK_FRAMES + 2 * MARGIN).subarray(MARGIN);
    this.addresses = {
      rows: rows.byteOffset,
      input: this.input[0].byteOffset,
      output: this.output.byteOffset,
    };
  }

  /** Fills a block of every channel. Returns false if the disk has not delivered. */
  read(reader: CourseReader, course: Course, outputs: Channels): boolean {
    const { kernels, step, output: filtered } = this;
    const { rows, input, output } = this.addresses;
    const whole = Math.floor(this.from);
    const place = ((this.from - whole) * ONE) | 0;
    const down = (step * ONE + 0.5) | 0;
    const lead = step > 1 ? Math.ceil((TAPS / 2) * step) | 0 : TAPS / 2 - 1;
    const count = (2 * lead + BLOCK_FRAMES * step + 3) | 0;
    reader.from = whole - lead;
    for (let c = 0; c < outputs.length; c++) {
      if (!reader.read(course, c, this.input, count)) return false;
      if (step > 1)
        kernels.decimate(input, count, output, rows, TAPS, PHASES, lead, place, ONE, down);
      else kernels.resample(input, output, BLOCK_FRAMES, rows, TAPS, PHASES, place, ONE, down);
      const to = outputs[c];
      for (let i = 0; i < BLOCK_FRAMES; i++) to[i] = filtered[i];
    }
    return true;
  }
}
