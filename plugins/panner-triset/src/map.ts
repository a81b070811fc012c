import type { Drawing, Source } from 'periphon/sdk';

/** A source's x and y of 1 are this many units of a map. */
export const MAP_UNITS = 1000;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Indices of three nodes. */
export type Triset = readonly [number, number, number];

/** Parts of a whole, by index. */
export type Weights = ReadonlyMap<number, number>;

/** Indices are those of the panner's outputs. */
export interface DerivedLink {
  readonly from: number;
  readonly to: number;
  /** A linear gain. */
  readonly weight: number;
}

/** How a position divides a source's power among the panner's outputs. */
export interface PanningMap {
  /** Each output's share at full divergence. */
  readonly diverged: Float64Array;
  readonly derived: readonly DerivedLink[];
  readonly drawing: Drawing;
  /** Adds each output's share to `shares`; what is missing from 1 is silent. Never allocates. */
  share(source: Source, shares: Float64Array): void;
}

/** Each output's part of all the speaker nodes, given the output of each. */
export function evenShares(speakerOutputs: readonly number[], outputs: number): Float64Array {
  const shares = new Float64Array(outputs);
  for (const output of speakerOutputs) shares[output] += 1 / speakerOutputs.length;
  return shares;
}

/** The sum of `parts`, each scaled by its weight over the sum of the weights. */
export function blend(parts: readonly (readonly [Weights, number])[]): Weights {
  const total = parts.reduce((sum, [, weight]) => sum + weight, 0);
  const blended = new Map<number, number>();
  for (const [part, weight] of parts) {
    for (const [index, share] of part) {
      blended.set(index, (blended.get(index) ?? 0) + (share * weight) / total);
    }
  }
  return blended;
}
