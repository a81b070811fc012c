import { toVector, type Degrees, type Vector } from 'periphon/sdk';

/** A node of a quadrature rule. The weights of a grid add up to 1. */
export interface GridPoint {
  readonly direction: Vector;
  readonly weight: number;
}

export function circleGrid(count: number, first: Degrees = 0): GridPoint[] {
  return Array.from({ length: count }, (_, i) => ({
    direction: toVector(first + (360 * i) / count, 0),
    weight: 1 / count,
  }));
}

/**
 * Even steps of azimuth and elevation with Fejér's weights: exact for harmonics of an order below
 * `rows`, and with every mirror symmetry that a rig is likely to have.
 */
export function sphereGrid(rows: number): GridPoint[] {
  const circle = circleGrid(2 * rows);
  return Array.from({ length: rows }, (_, row) => {
    const fromTop = (Math.PI * (row + 0.5)) / rows;
    let share = 1;
    for (let k = 1; 2 * k <= rows; k++) share -= (2 * Math.cos(2 * k * fromTop)) / (4 * k * k - 1);
    const [radius, z] = [Math.sin(fromTop), Math.cos(fromTop)];
    return circle.map(({ direction: { x, y }, weight }) => ({
      direction: { x: radius * x, y: radius * y, z },
      weight: (weight * share) / rows,
    }));
  }).flat();
}
