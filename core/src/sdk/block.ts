import type { PatchInstance, Source } from './panner.js';
import type { Degrees, Frames, Hertz } from './units.js';

export interface BlockSetup {
  readonly sampleRate: Hertz;
  /** No call to `process` covers more. */
  readonly maxFrames: Frames;
  /** How long the show takes over a jump in a level or a position. */
  readonly smoothing?: Frames;
}

/** Positive is left, up, and tilted to the right. */
export interface Orientation {
  readonly yaw: Degrees;
  readonly pitch: Degrees;
  readonly roll: Degrees;
}

export interface BlockContext {
  /** How many frames of each buffer this call covers. */
  readonly frames: Frames;
  /** For a panner or a source's insert, the source at the end of this block. Jumps are glides. */
  readonly source: Source;
  /** Set in the block in which the source jumps, to where its glide will end. */
  readonly jump?: Source;
  /** For a block that smooths jumps itself: the source as it is with no glide. */
  readonly destination?: Source;
  /** Set in a block in which parameters changed, to how long the change should take. */
  readonly ramp?: Frames;
  /** The side-chain's channels, in step with the inputs, if the show has connected one. */
  readonly sidechain?: readonly Float32Array[];
  /** Where it can, the host offers all channels end to end, to be copied in one call. */
  readonly packed?: { readonly inputs: Float32Array; readonly outputs: Float32Array };
  /** The parameters by index, modulators applied: booleans as 0 or 1, choices as an index. */
  readonly modulation: Float32Array;
  /** Write one value for each of `modulationOutputs`. */
  readonly modulationOut: Float32Array;
  /** Which way the listener's head is turned. */
  readonly listener: Orientation;
}

export interface ModulationOutput {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  /**
   * On an insert it is also a read-only control point, which holds each peak long enough for a
   * reader to see it. Its values must not be negative.
   */
  readonly meter?: boolean;
  readonly unit?: string;
}

/**
 * Samples in, samples out. As a panner it has one input, and the host makes an instance for each
 * source and sums them.
 */
export interface SignalBlock extends PatchInstance {
  /** Left out: as many as arrive. */
  readonly inputs?: number;
  readonly modulationOutputs?: readonly ModulationOutput[];
  /** How late its output is, as a cost of its method. The host delays parallel paths to match. */
  readonly latency?: Frames;
  /**
   * How long it sounds on, beyond its latency, once its input is silent. 0 promises that it never
   * does. Any other value may change: it is read on the audio path while the block rings out. Left
   * out, the host listens for the end.
   */
  readonly tail?: Frames;
  /**
   * For a block with a short memory, such as a filter or a compressor: typed arrays that hold all
   * of it. Read once, after `prepare`. When its project is built again, the host copies them into
   * the new instance between two blocks, so that it goes on where this one is.
   */
  readonly state?: readonly ArrayBufferView[];
  /**
   * True while it would pass its input untouched, so that the host may leave it out until a
   * parameter changes. Read on the audio path.
   */
  readonly transparent?: boolean;

  /** Called once, after the `msg =` lines and off the audio path. May allocate. */
  prepare?(setup: BlockSetup): void | Promise<void>;

  /**
   * Called on the audio path. Never allocate or wait. Inputs and outputs never overlap, and the
   * outputs arrive zeroed. Leave the inputs as they are.
   */
  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    context: BlockContext,
  ): void;

  /** Forget past audio and finish all ramps. Called before the first block. */
  reset?(): void;
}
