export type Decibels = number;
export type Degrees = number;
export type Hertz = number;
export type Seconds = number;
export type Milliseconds = number;
/** A count of samples per channel, or a point on the sample clock. */
export type Frames = number;
/** Gains are recomputed, and signal blocks are called, once in this many frames. */
export declare const BLOCK_FRAMES = 64;
export declare const RADIANS_PER_DEGREE: number;
export declare function dbToGain(level: Decibels): number;
export declare function gainToDb(gain: number): Decibels;
export declare function clamp(value: number, min: number, max: number): number;
