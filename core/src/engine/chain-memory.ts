import { METER_LENGTH } from './meters.js';
import { POSITION_LENGTH } from './places.js';
import { BlockRing, SharedLayout, sizeOf } from './shared-memory.js';

/** `ready`: it is keeping up, so it may be faded in. */
export enum ChainState {
  built = 0,
  started = 1,
  ready = 2,
  dead = 3,
}

export enum ChainFlag {
  state = 0,
  /** The next block that it will render. */
  rendered = 1,
  /** Which plugin is running = 1 plus an index into `STAGES`, `SCRIPT_BLAME`, or 0. */
  blame = 2,
  /** Set by the output stage once it has faded out for good. */
  retired = 3,
  underruns = 4,
  diskMisses = 5,
  /** Set to ask it to check its memory. */
  audit = 6,
  /** Set to ask it to take the commands that are due, and publish its positions. */
  survey = 7,
}
export const SCRIPT_BLAME = 4;

export enum ChainNumber {
  start = 0,
  epoch = 1,
  busyMs = 2,
}

/** Block times are counted in bins of a sixteenth of an octave, from 1 µs. */
export const TIME_BINS = 320;
export const BINS_PER_OCTAVE = 16;

export interface ChainShape {
  readonly slots: number;
  readonly outputs: number;
  readonly sources: number;
  readonly aux: number;
}

export interface SharedChain {
  readonly shape: ChainShape;
  readonly buffer: SharedArrayBuffer;
}

/** What a chain's thread shares with the others. */
export class ChainMemory {
  readonly flags: Int32Array;
  readonly numbers: Float64Array;
  readonly blockTimes: Int32Array;
  readonly positions: Float32Array;
  readonly sourceMeters: Float32Array;
  readonly auxMeters: Float32Array;
  readonly output: BlockRing;

  private constructor(layout: SharedLayout, shape: ChainShape) {
    this.flags = layout.ints(sizeOf(ChainFlag));
    this.numbers = layout.doubles(sizeOf(ChainNumber));
    this.blockTimes = layout.ints(TIME_BINS);
    this.positions = layout.floats(shape.sources * POSITION_LENGTH);
    this.sourceMeters = layout.floats(shape.sources * METER_LENGTH);
    this.auxMeters = layout.floats(shape.aux * METER_LENGTH);
    this.output = new BlockRing(layout, shape.slots, shape.outputs);
  }

  /** `spare` is memory that no thread uses any more. It is taken if it fits. */
  static allocate(shape: ChainShape, spare?: SharedChain): SharedChain {
    if (spare && JSON.stringify(spare.shape) === JSON.stringify(shape)) {
      new Uint8Array(spare.buffer).fill(0);
      return spare;
    }
    return { shape, buffer: SharedLayout.allocate((layout) => new ChainMemory(layout, shape)) };
  }

  static open({ shape, buffer }: SharedChain): ChainMemory {
    return new ChainMemory(new SharedLayout(buffer), shape);
  }
}
