import type { Point, Triset } from './map.js';

/** From one node to another. */
export type Edge = readonly [number, number];

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function centroid(points: readonly Point[]): Point {
  const mean = (axis: 'x' | 'y'): number =>
    points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return { x: mean('x'), y: mean('y') };
}

/** How far `point` lies to the left of the line from `a` to `b`. */
export function leftOf(a: Point, b: Point, point: Point): number {
  return ((b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x)) / (distance(a, b) || 1);
}

export function edgesOf([a, b, c]: Triset): Edge[] {
  return [
    [a, b],
    [b, c],
    [c, a],
  ];
}

/** Each line between two nodes, once. */
export function uniqueEdges(trisets: readonly Triset[]): Edge[] {
  const edges = trisets.flatMap(edgesOf).map(([a, b]): Edge => (a < b ? [a, b] : [b, a]));
  return [...new Map(edges.map((edge) => [edge.join(), edge])).values()];
}

/** The edges that no two of these anticlockwise trisets share. They run anticlockwise too. */
export function outline(trisets: readonly Triset[]): Edge[] {
  const edges = trisets.flatMap(edgesOf);
  const present = new Set(edges.map((edge) => edge.join()));
  return edges.filter(([a, b]) => !present.has(`${b},${a}`));
}

export function anticlockwise([a, b, c]: Triset, points: readonly Point[]): Triset {
  return leftOf(points[a], points[b], points[c]) < 0 ? [a, c, b] : [a, b, c];
}

/** The least of its three heights. */
export function thickness(triset: Triset, points: readonly Point[]): number {
  const height = ([a, b]: Edge, i: number): number =>
    Math.abs(leftOf(points[a], points[b], points[triset[(i + 2) % 3]]));
  return Math.min(...edgesOf(triset).map(height));
}
