import type { PatchInstance, Source } from './panner.js';
import type { Degrees, Frames, Hertz } from './units.js';
export interface BlockSetup {
    readonly sampleRate: Hertz;
    /** No call to `process` covers more. */
    readonly maxFrames: Frames;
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
    /** For a panner, its source at the end of this block. Jumps have been turned into glides. */
    readonly source: Source;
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
}
/**
 * Samples in, samples out. As a panner it has one input, and the host makes an instance for each
 * source and sums them.
 */
export interface SignalBlock extends PatchInstance {
    /** Left out: as many as arrive. */
    readonly inputs?: number;
    readonly modulationOutputs?: readonly ModulationOutput[];
    /** Called once, after the `msg =` lines and off the audio path. May allocate. */
    prepare?(setup: BlockSetup): void | Promise<void>;
    /**
     * Called on the audio path. Never allocate or wait. Inputs and outputs never overlap, and the
     * outputs arrive zeroed. Leave the inputs as they are.
     */
    process(inputs: readonly Float32Array[], outputs: readonly Float32Array[], context: BlockContext): void;
    /** Forget past audio and finish all ramps. Called before the first block. */
    reset?(): void;
}
