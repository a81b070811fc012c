import type { Hertz, Seconds } from './units.js';
export declare const LFO_SHAPES: readonly ["sine", "square", "saw", "triangle", "pulse", "noise"];
interface Range {
    readonly min: number;
    readonly max: number;
}
/**
 * At phase 0 a sine or triangle is midway and rising, a saw is at `min`, and a square or pulse is
 * at `max`. Noise glides to a new seeded value once a cycle.
 */
export interface Lfo extends Range {
    readonly kind: 'lfo';
    readonly shape: (typeof LFO_SHAPES)[number];
    readonly hz: Hertz;
    /** In cycles. */
    readonly phase: number;
    /** The part of a cycle that a pulse spends at `max`. */
    readonly width: number;
    readonly seed: number;
}
/** A linear ADSR. On a source, play and stop are its gate; elsewhere it opens when it is set. */
export interface Envelope extends Range {
    readonly kind: 'envelope';
    readonly attack: Seconds;
    readonly decay: Seconds;
    /** From 0 (`min`) to 1 (`max`). */
    readonly sustain: number;
    readonly release: Seconds;
}
/** A patch's place in a project. */
export type StageName = 'panner' | 'panner/transform' | 'aux/transform';
/** A signal block's modulation output, from the block before, scaled to this range. */
export interface Follower extends Range {
    readonly kind: 'follow';
    readonly stage: StageName;
    readonly output: string;
}
/** It replaces a value once a block. */
export type Modulator = Lfo | Envelope | Follower;
export {};
