import { RADIANS_PER_DEGREE } from 'periphon/sdk';
import { SphericalHarmonics, type Harmonics } from './harmonics.js';

export const WEIGHTINGS = ['maxre', 'inphase', 'basic'] as const;
export type Weighting = (typeof WEIGHTINGS)[number];

/** The Legendre polynomials at cos(137.9° / (N + 1.51)): Zotter and Frank 2012. */
function sphericalMaxRe(order: number): number[] {
  const angle = (137.9 * RADIANS_PER_DEGREE) / (order + 1.51);
  const harmonics = new Float32Array((order + 1) ** 2);
  new SphericalHarmonics(order).encode({ x: 0, y: Math.sin(angle), z: Math.cos(angle) }, harmonics);
  return Array.from({ length: order + 1 }, (_, n) => harmonics[n * n + n]);
}

/** A gain for each order, which trades the width of a source against its side lobes. */
export function orderWeights({ order, circular }: Harmonics, weighting: Weighting): number[] {
  if (weighting === 'maxre' && !circular) return sphericalMaxRe(order);
  const weights = [1];
  for (let n = 1; n <= order; n++) {
    const inphase = (weights[n - 1] * (order - n + 1)) / (order + n + (circular ? 0 : 1));
    weights.push(
      { maxre: Math.cos((n * Math.PI) / (2 * order + 2)), inphase, basic: 1 }[weighting],
    );
  }
  return weights;
}
