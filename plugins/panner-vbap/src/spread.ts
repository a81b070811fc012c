import { Extent, RADIANS_PER_DEGREE, type Source } from 'periphon/sdk';

/** Pulkki's spread of 0 to 100 is in degrees. */
const FULL_REACH = 100 * RADIANS_PER_DEGREE;

/** A source's spread in Pulkki's terms. */
export class Spread extends Extent {
  /** How far the source reaches to either side, in radians. */
  reach = NaN;
  /** Rises from 0 at a spread of 0.7, where every speaker starts to join in, to 1. */
  flood = NaN;

  override measure(source: Source): boolean {
    if (!super.measure(source)) return false;
    const past = Math.max(0, this.spread - 0.7) / 0.3;
    this.reach = this.spread * FULL_REACH;
    this.flood = past * past;
    return true;
  }
}

export function normalise(gains: Float32Array, count: number): void {
  let power = 0;
  for (let i = 0; i < count; i++) power += gains[i] * gains[i];
  const level = 1 / Math.sqrt(power);
  for (let i = 0; i < count; i++) gains[i] *= level;
}
