import { toVector, type Degrees, type Vector } from 'periphon/sdk';

/** A node of a quadrature rule. The weights of a grid add up to 1. */
export interface GridPoint {
  readonly direction: Vector;
  readonly weight: number;
}

export function circleGrid(count: number, first: Degrees = 0, elevation: Degrees = 0): GridPoint[] {
  return Array.from({ length: count }, (_, i) => ({
    direction: toVector(first + (360 * i) / count, elevation),
    weight: 1 / count,
  }));
}

/**
 * Even steps of azimuth and elevation with Fejér's weights: exact for harmonics of an order below
 * `rows`, and with every mirror symmetry that a rig is likely to have.
 */
export function sphereGrid(rows: number): GridPoint[] {
  return Array.from({ length: rows }, (_, row) => {
    const fromTop = (row + 0.5) / rows;
    let share = 1;
    for (let k = 1; 2 * k <= rows; k++) {
      share -= (2 * Math.cos(2 * k * Math.PI * fromTop)) / (4 * k * k - 1);
    }
    return circleGrid(2 * rows, 0, 90 - 180 * fromTop).map(({ direction, weight }) => ({
      direction,
      weight: (weight * share) / rows,
    }));
  }).flat();
}
