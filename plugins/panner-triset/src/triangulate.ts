import Delaunator from 'delaunator';
import { centroid, edgesOf, leftOf, outline, thickness } from './geometry.js';
import type { Point, Triset } from './map.js';

/** A virtual node that triangulation adds, in the middle of the nodes to which it links equally. */
export interface Hub extends Point {
  readonly links: readonly number[];
}

export interface Triangulation {
  /** Numbered on from the given points. */
  readonly hubs: readonly Hub[];
  /** Anticlockwise. */
  readonly trisets: readonly Triset[];
}

/** In map units. A thinner triset is three points in a line. */
export const THINNEST = 0.01;

/** In radians: enough for a circle whose points were rounded to whole units. */
const SAME_CIRCLE = 0.01;

/** The angle of a triset that faces one of its edges. */
export function angleFacing(triset: Triset, side: number, points: readonly Point[]): number {
  const [a, b, corner] = [0, 1, 2].map((i) => points[triset[(side + i) % 3]]);
  const bearing = ({ x, y }: Point): number => Math.atan2(y - corner.y, x - corner.x);
  const turn = Math.abs(bearing(a) - bearing(b));
  return Math.min(turn, 2 * Math.PI - turn);
}

/** Neighbours lie on one circle when the angles that face their common edge make a half turn. */
function groupByCircle(trisets: readonly Triset[], points: readonly Point[]): Triset[][] {
  const sides = new Map(
    trisets.flatMap((triset) =>
      edgesOf(triset).map(
        (edge, side) =>
          [edge.join(), { triset, angle: angleFacing(triset, side, points) }] as const,
      ),
    ),
  );
  const ungrouped = new Set(trisets);
  const groups: Triset[][] = [];
  for (const first of ungrouped) {
    const group = [first];
    ungrouped.delete(first);
    for (const triset of group) {
      edgesOf(triset).forEach(([a, b], side) => {
        const other = sides.get(`${b},${a}`);
        if (!other || other.angle + angleFacing(triset, side, points) < Math.PI - SAME_CIRCLE)
          return;
        if (ungrouped.delete(other.triset)) group.push(other.triset);
      });
    }
    groups.push(group);
  }
  return groups;
}

/** Delaunay's triangles, anticlockwise. Some along the outline may have no area. */
export function delaunay(points: readonly Point[]): Triset[] {
  const { triangles } = new Delaunator(Float64Array.from(points.flatMap(({ x, y }) => [x, y])));
  // The library's y axis points down.
  return Array.from({ length: triangles.length / 3 }, (_, t) => [
    triangles[3 * t],
    triangles[3 * t + 2],
    triangles[3 * t + 1],
  ]);
}

/**
 * Makes trisets of Delaunay's triangles. Where four or more points lie on a circle, as in a ring or
 * a grid, any diagonal would favour one side, so they become a fan round a hub.
 */
export function triangulate(
  points: readonly Point[],
  triangles: readonly Triset[] = delaunay(points),
): Triangulation {
  const plain = triangles.filter((triset) => thickness(triset, points) >= THINNEST);
  const hubs: Hub[] = [];
  const trisets = groupByCircle(plain, points).flatMap((group) => {
    const rim = outline(group);
    const links = rim.map(([from]) => from);
    const middle = centroid(links.map((node) => points[node]));
    const fans =
      rim.length === group.length + 2 &&
      rim.every(([a, b]) => leftOf(points[a], points[b], middle) > THINNEST);
    if (group.length === 1 || !fans) return group;
    const hub = points.length + hubs.push({ ...middle, links }) - 1;
    return rim.map(([a, b]): Triset => [a, b, hub]);
  });
  return { hubs, trisets };
}
