import { dot, type Vector } from './coordinates.js';
import type { Triangle } from './speaker-mesh-hull.js';
import { cross, length, scale, subtract, sum, unit } from './speaker-mesh-vectors.js';

/** What sounds for one point of the mesh: linear gains by speaker index. */
export type Feed = ReadonlyMap<number, number>;

function mix(parts: readonly (readonly [Feed, number])[]): Feed {
  const mixed = new Map<number, number>();
  for (const [feed, weight] of parts) {
    for (const [speaker, gain] of feed)
      mixed.set(speaker, (mixed.get(speaker) ?? 0) + gain * weight);
  }
  return mixed;
}

function evenMix(feeds: readonly Feed[]): Feed {
  const mixed = mix(feeds.map((feed) => [feed, 1]));
  return mix([[mixed, 1 / Math.hypot(...mixed.values())]]);
}

/** The far side of each triangle that meets at a point. */
function rimOf(point: number, triangles: readonly Triangle[]): number[][] {
  return triangles
    .filter((corners) => corners.includes(point))
    .map((corners) => corners.filter((corner) => corner !== point));
}

/**
 * Weights under which the points of a rim add up to the direction inside it: mean value
 * coordinates (Floater 2003) in the tangent plane. Undefined where they pull so far apart that
 * less than `clearance` of their sum is left.
 */
function phantomWeights(
  direction: Vector,
  rim: readonly number[][],
  points: readonly Vector[],
  clearance: number,
): (readonly [point: number, weight: number])[] | undefined {
  const tangent = (p: number): Vector =>
    subtract(points[p], scale(direction, dot(points[p], direction)));
  const weights = rim.flatMap((side) => {
    const [a, b] = side.map((p) => unit(tangent(p)));
    const halfAngleTangent = length(cross(a, b)) / (1 + dot(a, b));
    return side.map((p) => [p, halfAngleTangent / length(tangent(p))] as const);
  });
  const reach = dot(sum(weights.map(([p, weight]) => scale(points[p], weight))), direction);
  const total = weights.reduce((all, [, weight]) => all + weight, 0);
  return reach > clearance * total ? weights.map(([p, weight]) => [p, weight / reach]) : undefined;
}

/**
 * A feed for every point. The first points are real, and `speakers` lists those at each. A virtual
 * point among speakers is their phantom image. Any other lies in a gap and feeds the nearest
 * speakers evenly.
 */
export function feedsOf(
  points: readonly Vector[],
  triangles: readonly Triangle[],
  speakers: readonly (readonly number[])[],
  mayBePhantom: (point: number) => boolean,
  clearance: number,
): { feeds: Feed[]; gaps: Set<number> } {
  const real = speakers.map((group): Feed => new Map(group.map((i) => [i, 1 / group.length])));
  const feeds = [...real];
  const waiting = new Map<number, number[]>();
  for (let point = real.length; point < points.length; point++) {
    const rim = rimOf(point, triangles);
    const neighbours = [...new Set(rim.flat())];
    const weights =
      mayBePhantom(point) && neighbours.every((p) => p < real.length)
        ? phantomWeights(points[point], rim, points, clearance)
        : undefined;
    if (weights) feeds[point] = mix(weights.map(([p, weight]) => [real[p], weight]));
    else waiting.set(point, neighbours);
  }
  const gaps = new Set(waiting.keys());
  // Outward from the speakers, a whole layer at a time, so that the points' order has no say.
  while (waiting.size > 0) {
    const layer = [...waiting]
      .map(([point, neighbours]) => ({ point, fed: neighbours.filter((p) => !waiting.has(p)) }))
      .filter(({ fed }) => fed.length > 0);
    if (layer.length === 0) throw new Error('the speaker mesh has a point outside its hull');
    for (const { point, fed } of layer) {
      feeds[point] = evenMix(fed.map((p) => feeds[p]));
      waiting.delete(point);
    }
  }
  return { feeds, gaps };
}
