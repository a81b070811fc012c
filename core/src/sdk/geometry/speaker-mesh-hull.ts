// The package's main entry does not load in Node; this bundle of the same code does.
import quickhull from 'quickhull3d/dist/quickhull3d.js';
import { dot, type Vector } from './coordinates.js';
import {
  cross,
  groups,
  length,
  longest,
  merged,
  ORIGIN,
  scale,
  subtract,
  sum,
  unit,
} from './speaker-mesh-vectors.js';

/** Indices of three points, anticlockwise as seen from outside. */
export type Triangle = readonly [number, number, number];

interface Face {
  readonly corners: Triangle;
  /** Outward. On the sphere it is the centre of a cap that holds no point. */
  readonly normal: Vector;
  /** The plane's distance from the listener, which is the cosine of that cap's radius. */
  readonly offset: number;
  readonly area: number;
}

/** Lengths that differ by less count as equal: layout files hold single-precision numbers. */
const ROUNDING = 1e-4;
/** Two faces are one when their caps' centres lie closer than this part of the radius. */
const COPLANAR = 0.004;
/** Open faces that look the same way, to about 45 degrees, belong to one opening. */
const SAME_OPENING = 0.7;
/** A sliver has an angle over 125 degrees, and a cap with a radius over 20. These are cosines. */
const SLIVER = { angle: -0.57, offset: 0.94 };

function hullFaces(points: readonly Vector[]): Face[] {
  return quickhull(points.map(({ x, y, z }) => [x, y, z])).map(([a, b, c]): Face => {
    const span = cross(subtract(points[b], points[a]), subtract(points[c], points[a]));
    const normal = unit(span);
    return { corners: [a, b, c], normal, offset: dot(normal, points[a]), area: length(span) };
  });
}

/** Points that give a flat set some volume; none if it has volume already. */
function polesOf(points: readonly Vector[]): Vector[] {
  const [first] = points;
  const edges = (points.length < 3 ? [...points, ORIGIN] : points).map((p) => subtract(p, first));
  const base = longest(edges);
  const span = longest(edges.map((edge) => cross(base, edge)));
  const inLine = points.length < 3 && length(span) < ROUNDING;
  const normal = unit(inLine ? cross(base, cross({ x: 1, y: 0, z: 0 }, base)) : span);
  if (edges.some((edge) => Math.abs(dot(edge, normal)) > ROUNDING)) return [];
  const offset = dot(normal, first);
  if (Math.abs(offset) < ROUNDING) return [normal, scale(normal, -1)];
  return [scale(normal, -Math.sign(offset))];
}

/** The face with the widest cap, and every other as wide, which keeps a rig's symmetry. */
function widest(faces: readonly Face[]): Face[] {
  const least = Math.min(...faces.map(({ offset }) => offset));
  return faces.filter(({ offset }) => offset < least + ROUNDING);
}

function openingCentres(open: readonly Face[]): Vector[] {
  const centres = widest(open)
    .map((face) => open.filter(({ normal }) => dot(normal, face.normal) > SAME_OPENING))
    .map((faces) => unit(sum(faces.map(({ normal, area }) => scale(normal, area)))));
  // In two steps, since the number of triangles that a flat side was cut into must have no weight.
  return merged(merged(centres, 1 - ROUNDING), 0.95);
}

/**
 * Along the edge of a rig, such as a wall's top row, the hull has thin faces between distant
 * speakers. A source that crossed one would leap from the middle of the row to its ends.
 */
function sliverCentres(points: readonly Vector[], faces: readonly Face[], given: number): Vector[] {
  const neighbours = neighboursOf(faces.map(({ corners }) => corners));
  const closers = points.slice(given);
  // By plane and not by corner, so that it does not matter how a flat face was cut up.
  const isInner = ({ normal, offset }: Face): boolean =>
    closers.every((closer) => dot(closer, normal) < offset - ROUNDING);
  const slivers = faces.filter((face, f) => {
    if (!isInner(face) || face.offset > SLIVER.offset) return false;
    return face.corners.some((apex, i) => {
      const [a, b] = [1, 2].map((n) =>
        unit(subtract(points[face.corners[(i + n) % 3]], points[apex])),
      );
      return dot(a, b) < SLIVER.angle && !isInner(faces[neighbours[f][i]]);
    });
  });
  return merged(
    widest(slivers).map(({ normal }) => normal),
    1 - ROUNDING,
  );
}

/** For each triangle, the triangle across the side that faces each of its corners. */
export function neighboursOf(triangles: readonly Triangle[]): number[][] {
  const sides = ([a, b, c]: Triangle): number[][] => [
    [b, c],
    [c, a],
    [a, b],
  ];
  const owners = new Map(
    triangles.flatMap((corners, t) => sides(corners).map(([a, b]) => [`${a} ${b}`, t] as const)),
  );
  return triangles.map((corners, t) =>
    sides(corners).map(([a, b]) => owners.get(`${b} ${a}`) ?? t),
  );
}

/** Any diagonal of a flat face favours one side, so each becomes a fan round a new centre. */
function splitFlatFaces(points: Vector[], faces: readonly Face[]): Triangle[] {
  const neighbours = neighboursOf(faces.map(({ corners }) => corners));
  const coplanar = (a: Face, b: Face): boolean =>
    length(subtract(a.normal, b.normal)) < COPLANAR * Math.acos(Math.max(a.offset, b.offset));
  const polygons = groups(faces.length, (f) =>
    neighbours[f].filter((other) => coplanar(faces[f], faces[other])),
  );
  return polygons.flatMap((polygon) => {
    const triangles = polygon.map((f) => faces[f].corners);
    if (polygon.length === 1) return triangles;
    const members = new Set(polygon);
    const rim = polygon.flatMap((f, i) =>
      [0, 1, 2]
        .filter((corner) => !members.has(neighbours[f][corner]))
        .map((corner) => [triangles[i][(corner + 1) % 3], triangles[i][(corner + 2) % 3]]),
    );
    const centre = unit(sum(rim.map(([a]) => points[a])));
    const convex = rim.every(([a, b]) => dot(cross(points[a], points[b]), centre) > 0);
    if (!convex || rim.length !== polygon.length + 2) return triangles;
    const hub = points.push(centre) - 1;
    return rim.map(([a, b]): Triangle => [a, b, hub]);
  });
}

/**
 * Tiles the whole sphere with triangles between distinct unit vectors. Points are added after the
 * given ones: first `closers` of them, until no face passes nearer the listener than `clearance`
 * and no sliver is left at the edge, then the centres of flat faces.
 */
export function tileSphere(
  directions: readonly Vector[],
  clearance: number,
): { points: Vector[]; triangles: Triangle[]; closers: number } {
  const points = [...directions];
  for (let poles = polesOf(points); poles.length > 0; poles = polesOf(points)) {
    points.push(...poles);
  }
  for (;;) {
    const faces = hullFaces(points);
    const open = faces.filter(({ offset }) => offset < clearance);
    const added =
      open.length > 0 ? openingCentres(open) : sliverCentres(points, faces, directions.length);
    if (added.length === 0) {
      const closers = points.length - directions.length;
      return { points, closers, triangles: splitFlatFaces(points, faces) };
    }
    points.push(...added);
  }
}
