export type Decibels = number;
export type Degrees = number;
export type Hertz = number;
export type Seconds = number;
export type Milliseconds = number;
/** A count of samples per channel, or a point on the sample clock. */
export type Frames = number;

/** Gains are recomputed, and signal blocks are called, once in this many frames. */
export const BLOCK_FRAMES = 64;

/** Metres a second, in air at 20 °C. */
export const SPEED_OF_SOUND = 343;

export const RADIANS_PER_DEGREE = Math.PI / 180;

const NEPERS_PER_DECIBEL = Math.LN10 / 20;

export function dbToGain(level: Decibels): number {
  return Math.exp(level * NEPERS_PER_DECIBEL);
}

export function gainToDb(gain: number): Decibels {
  return 20 * Math.log10(Math.abs(gain));
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}
