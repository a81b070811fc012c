import { RADIANS_PER_DEGREE } from 'periphon/sdk';

/** How far a source reaches to either side at full spread: Pulkki's spread is in degrees. */
export const FULL_REACH = 100 * RADIANS_PER_DEGREE;

/** Rises from 0 at a spread of 0.7, where every speaker starts to join in, to 1 at full spread. */
export function flood(spread: number): number {
  const past = Math.max(0, spread - 0.7) / 0.3;
  return past * past;
}

export function normalise(gains: Float32Array, count: number): void {
  let power = 0;
  for (let i = 0; i < count; i++) power += gains[i] * gains[i];
  const level = 1 / Math.sqrt(power);
  for (let i = 0; i < count; i++) gains[i] *= level;
}
