import type { Atom } from './atoms.js';
import type { Polar, Position } from './geometry/coordinates.js';
import type { Layout } from './geometry/layout.js';
import type { Degrees, Frames, Seconds } from './units.js';

/** The coordinate port. The host reuses the object, so copy what you want to keep. */
export interface Source extends Position {
  /** From 0, and the same for the life of the instance. */
  readonly index: number;
  /** From 0, a point, to 1, everywhere. */
  readonly spread: number;
  /** The same up and down. It equals `spread` unless it was set apart, and so it does if absent. */
  readonly verticalSpread?: number;
  /** How far it has turned away from the listener. Left out, it faces them. */
  readonly facing?: Degrees;
  /** The last raw list, until a position replaces it. Project and panner agree on its meaning. */
  readonly coord: readonly Atom[] | undefined;
}

/** Lines and dots that the console shows behind the sources, in a source's x and y. */
export interface Drawing {
  readonly nodes: readonly {
    readonly x: number;
    readonly y: number;
    readonly label: string;
    readonly kind: string;
    /** The gain, from 0, of the output that it feeds: the console lights it by that level. */
    readonly output?: number;
  }[];
  /** Pairs of indices into `nodes`. */
  readonly edges: readonly (readonly [number, number])[];
}

/** What both kinds of patch share. The host reads the properties once, after `prepare`. */
export interface PatchInstance {
  /**
   * Left out: one output for each speaker of the context's layout. A layout: one for each of its
   * speakers. A number: that many plain channels, such as B-format.
   */
  readonly outputs?: number | Layout;
  /** Where sources stand until they are placed. Read again after each message or parameter. */
  readonly home?: Polar;
  readonly drawing?: Drawing;

  /**
   * The control port. `msg =` lines arrive in order before `prepare`; later ones arrive between
   * blocks, so keep those short or declare them `rebuild`. Throw a `UserError` to refuse one.
   * `offset` is the frame of the coming block at which a `timed` message is due.
   */
  message?(atoms: readonly Atom[], offset: Frames): void;

  /**
   * Turns a raw list into a position, so that the source keeps its place under another panner.
   * Write into `position`, without allocating. Throw a `UserError` to refuse the list.
   */
  locate?(coord: readonly Atom[], position: { -readonly [K in keyof Polar]: number }): void;

  /** Called once, after the last block. */
  dispose?(): void;
}

/** A matrix that follows the mix of all sources. */
export interface SharedMatrix {
  /** How many gains `gains` writes. */
  readonly inputs: number;
  /** A row of `inputs` values for each output. */
  readonly gains: ArrayLike<number>;
}

/** Position in, gains out. One instance serves every source; the host does the mixing. */
export interface GainPanner extends PatchInstance {
  readonly matrix?: SharedMatrix;

  /** Called once, after the `msg =` lines and off the audio path. May allocate. */
  prepare?(): void | Promise<void>;

  /**
   * Called on the audio path, at most once a block for each source that moved. Never allocate or
   * wait. `out` arrives zeroed: write only the outputs that sound.
   */
  gains(source: Source, out: Float32Array): void;
}

/**
 * Position in, a gain and a delay for each speaker out. The host keeps a delay line for each source.
 * It glides the delays of one that moves, and crossfades those of one that jumps.
 */
export interface DelayPanner extends Omit<GainPanner, 'gains' | 'matrix'> {
  /** Up to 2. A delay is held between 0 and this. */
  readonly longestDelay: Seconds;

  /** As a gain panner's. `delays` is in seconds, and arrives zeroed too. */
  gains(source: Source, out: Float32Array, delays: Float32Array): void;

  /**
   * Called on the audio path, after `gains`, with each block of a source on its way into the delay
   * line. `index` is the source's. Change the samples in place, and never allocate or wait.
   */
  filter?(index: number, samples: Float32Array): void;

  /** Called before the first block: forget what `filter` has heard. */
  reset?(): void;
}
