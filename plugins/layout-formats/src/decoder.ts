import { RADIANS_PER_DEGREE } from 'periphon/sdk';

export type Normalisation = 'sn3d' | 'n3d' | 'fuma';

/** Furse-Malham over SN3D, by order and then by the size of the degree (Malham 2003). */
const FUMA = [[1 / 2], [1, 1], [1, 4 / 3, 4 / 3], [1, 45 / 32, 9 / 5, 8 / 5]].map((squares) =>
  squares.map(Math.sqrt),
);

export const orderOf = (acn: number): number => Math.floor(Math.sqrt(acn));

/** What a gain that expects `normalisation` is multiplied by, so that it takes SN3D. */
export function toSn3d(normalisation: Normalisation, acn: number): number {
  const n = orderOf(acn);
  if (normalisation === 'fuma') return FUMA[n][Math.abs(acn - n * n - n)];
  return normalisation === 'n3d' ? Math.sqrt(2 * n + 1) : 1;
}

/** By order: Legendre polynomials at Zotter and Frank's (2012) angle. */
export function maxReWeights(order: number): number[] {
  const x = Math.cos((137.9 * RADIANS_PER_DEGREE) / (order + 1.51));
  const weights = [1, x];
  for (let n = 2; n <= order; n++) {
    weights.push(((2 * n - 1) * x * weights[n - 1] - (n - 1) * weights[n - 2]) / n);
  }
  return weights;
}

/** By order: N! (N + 1)! / ((N + n + 1)! (N - n)!), from Daniel (2000). */
export function inPhaseWeights(order: number): number[] {
  const weights = [1];
  for (let n = 1; n <= order; n++)
    weights.push((weights[n - 1] * (order - n + 1)) / (order + n + 1));
  return weights;
}
