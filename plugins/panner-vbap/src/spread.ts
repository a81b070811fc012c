import { Extent, RADIANS_PER_DEGREE, type Source } from 'periphon/sdk';

/** Pulkki's spread of 0 to 100 is in degrees. */
const FULL_REACH = 100 * RADIANS_PER_DEGREE;

/** A source's spread in Pulkki's terms. */
export class Spread extends Extent {
  /** How far the source reaches to either side, in radians. */
  reach = NaN;
  /** Rises from 0 at a spread of 0.7, where every speaker starts to join in, to 1. */
  flood = NaN;
  /** From 0 to 1: how far a source that is not round is drawn out sideways, and up and down. */
  wide = -0;
  tall = -0;

  override measure(source: Source): boolean {
    if (!super.measure(source)) return false;
    this.reckon();
    return true;
  }

  /** Works out the rest from `spread`. */
  reckon(): void {
    const past = Math.max(0, this.spread - 0.7) / 0.3;
    this.reach = this.spread * FULL_REACH;
    this.flood = past * past;
  }
}

/** An extra direction. A class, since V8 lets literals share a shape with others, and may then box every store. */
export class Tap {
  x = NaN;
  y = NaN;
  z = NaN;
}

export function normalise(gains: Float32Array, count: number): void {
  let power = 0;
  for (let i = 0; i < count; i++) power += gains[i] * gains[i];
  const level = 1 / Math.sqrt(power);
  for (let i = 0; i < count; i++) gains[i] *= level;
}
