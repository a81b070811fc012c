import { LIMITS } from '../sdk/index.js';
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
  /** Which code is running: 1 plus the index of a patch, `SCRIPT_BLAME`, or 0. */
  blame = 2,
  /** Set by the output stage once it has faded out for good. */
  retired = 3,
  underruns = 4,
  diskMisses = 5,
  /** Set to ask it to check its memory. */
  audit = 6,
  /** Set to ask it to take the commands that are due, and publish its positions. */
  survey = 7,
  /** Set by the chain: see `OwnSound`. */
  ownSound = 8,
  /** Set for it: it is to take its share at its output; its share has reached 0 for good. */
  byOutput = 9,
  released = 10,
  /** Set by the chain once it has rung out, with the first block that is silent. */
  spent = 11,
  spentAt = 12,
  /** Set by the chain: the system's number for its thread. Set for it: 1 while it is real-time. */
  thread = 13,
  realTime = 14,
  /** Set by the chain: the id of the last message that it gave a patch, and in which block. */
  message = 15,
  messageBlock = 16,
}

/** Whether a chain sounds with no input. */
export enum OwnSound {
  unknown = 0,
  none = 1,
  some = 2,
}

/** The share of a chain that will not get one again. */
export const RELEASED = -1;
export const SCRIPT_BLAME = -1;

export enum ChainNumber {
  start = 0,
  epoch = 1,
  busyMs = 2,
  /** 1 if it takes over from another chain. */
  follows = 3,
}

/** Block times are counted in bins of a sixteenth of an octave, from 1 µs. */
export const TIME_BINS = 320;
export const BINS_PER_OCTAVE = 16;

export interface ChainShape {
  readonly slots: number;
  readonly outputs: number;
  readonly sources: number;
  readonly aux: number;
  readonly mixes: number;
  readonly patchMeters?: number;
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
  readonly mixMeters: Float32Array;
  readonly patchMeters: Float32Array;
  /** Its share at the end of each recent block, by block number. */
  readonly shares: Float32Array;
  readonly output: BlockRing;
  /** Written only by a chain that feeds the listen buses. */
  readonly listen: BlockRing;

  private constructor(layout: SharedLayout, shape: ChainShape) {
    this.flags = layout.ints(sizeOf(ChainFlag));
    this.numbers = layout.doubles(sizeOf(ChainNumber));
    this.blockTimes = layout.ints(TIME_BINS);
    this.positions = layout.floats((shape.sources + shape.mixes) * POSITION_LENGTH);
    this.sourceMeters = layout.floats(shape.sources * METER_LENGTH);
    this.auxMeters = layout.floats(shape.aux * METER_LENGTH);
    this.mixMeters = layout.floats(shape.mixes * METER_LENGTH);
    this.patchMeters = layout.floats((shape.patchMeters ?? 0) * METER_LENGTH);
    this.shares = layout.floats(2 * shape.slots);
    this.output = new BlockRing(layout, shape.slots, shape.outputs);
    this.listen = new BlockRing(layout, shape.slots, LIMITS.listenBuses);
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
