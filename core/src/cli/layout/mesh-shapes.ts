import { clamp, dot, RADIANS_PER_DEGREE, toPolar, wrapDegrees } from '../../sdk/index.js';
import type { Degrees, MeshPoint, SpeakerMesh, Vector } from '../../sdk/index.js';

/** Azimuth runs on past 180 here, so that a line never jumps. */
export type Bearing = readonly [azimuth: Degrees, elevation: Degrees];

/** A triangle, or on a flat rig a pair of neighbours. */
export interface Face {
  readonly outline: readonly Bearing[];
  /** The widest angle between its corners: the wider, the vaguer a source between them. */
  readonly width: Degrees;
}

export interface Edge {
  readonly line: readonly Bearing[];
  /** It ends at a point that has no speaker. */
  readonly virtual: boolean;
}

const STEP: Degrees = 3;

/** How far above and below the horizon a flat rig's pairs are drawn. */
const BAND: Degrees = 7;

const angleBetween = (a: Vector, b: Vector): Degrees =>
  Math.acos(clamp(dot(a, b), -1, 1)) / RADIANS_PER_DEGREE;

function greatCircle(a: Vector, b: Vector): Vector[] {
  const steps = Math.ceil(angleBetween(a, b) / STEP) + 1;
  return Array.from({ length: steps + 1 }, (_, i) => {
    // A pole has no azimuth, so the line stops just short of its ends.
    const t = clamp(i / steps, 1e-3, 1 - 1e-3);
    return { x: a.x + t * (b.x - a.x), y: a.y + t * (b.y - a.y), z: a.z + t * (b.z - a.z) };
  });
}

/** Adds points where azimuth moves fast, so that the line follows any projection. */
function refine(line: readonly Bearing[]): Bearing[] {
  return line.flatMap(([azimuth, elevation], i) => {
    const [fromAzimuth, fromElevation] = line[Math.max(0, i - 1)];
    const steps = Math.max(1, Math.ceil(Math.abs(azimuth - fromAzimuth) / STEP));
    return Array.from({ length: steps }, (_, k): Bearing => {
      const t = (k + 1) / steps;
      return [
        fromAzimuth + t * (azimuth - fromAzimuth),
        fromElevation + t * (elevation - fromElevation),
      ];
    });
  });
}

function trace(points: readonly Vector[]): Bearing[] {
  let last = 0;
  return points.map(toPolar).map(({ azimuth, elevation }) => {
    last += wrapDegrees(azimuth - last);
    return [last, elevation];
  });
}

function triangle(corners: readonly MeshPoint[]): Face {
  const sides = corners.map((corner, i) => [corner, corners[(i + 1) % 3]]);
  const points = sides.flatMap(([a, b]) => greatCircle(a, b));
  const outline = trace([...points, points[0]]);
  const [[first], [last]] = [outline[0], outline[points.length]];
  // An outline that comes back a whole turn later has gone round a pole: anticlockwise, the upper.
  const pole = 90 * Math.round((last - first) / 360);
  if (pole !== 0) outline.push([last, pole], [first, pole]);
  return {
    outline: refine(outline),
    width: Math.max(...sides.map(([a, b]) => angleBetween(a, b))),
  };
}

function pair([a, b]: readonly MeshPoint[]): Face {
  const from = toPolar(a).azimuth;
  const to = from + wrapDegrees(toPolar(b).azimuth - from);
  const corners: Bearing[] = [
    [from, -BAND],
    [to, -BAND],
    [to, BAND],
    [from, BAND],
  ];
  return { outline: refine(corners), width: Math.abs(to - from) };
}

/** The part of a mesh that speakers surround, as lines that a map can draw. */
export function shapesOf({ points, triangles, flat }: SpeakerMesh): {
  faces: Face[];
  edges: Edge[];
} {
  const ends = new Map<string, MeshPoint[]>();
  for (const corners of triangles) {
    corners.forEach((a, i) => {
      const b = corners[(i + 1) % 3];
      if (a < b && !points[a].gap && !points[b].gap) ends.set(`${a} ${b}`, [points[a], points[b]]);
    });
  }
  const sides = [...ends.values()].filter((side) => !flat || side.every(({ virtual }) => !virtual));
  const covered = triangles
    .map((corners) => corners.map((p) => points[p]))
    .filter((corners) => corners.every(({ gap }) => !gap));
  return {
    faces: flat ? sides.map(pair) : covered.map(triangle),
    edges: sides.map(([a, b]) => ({
      line: refine(trace(greatCircle(a, b))),
      virtual: a.virtual || b.virtual,
    })),
  };
}
