import { dot, toVector, wrapDegrees, type Vector } from './coordinates.js';
import type { Layout, Speaker } from './layout.js';
import { feedsOf } from './speaker-mesh-feeds.js';
import { tileSphere } from './speaker-mesh-hull.js';
import { MeshLookup } from './speaker-mesh-lookup.js';
import { clusters, merged, sum, unit } from './speaker-mesh-vectors.js';
import { RADIANS_PER_DEGREE, type Degrees } from '../units.js';

/** A unit vector. */
export interface MeshPoint extends Vector {
  /** Indices into the layout's speakers: several if they share a direction, none if virtual. */
  readonly speakers: readonly number[];
  /** The centre of a flat face, an imaginary point of the layout, or a point that closes a gap. */
  readonly virtual: boolean;
  /** No speakers surround it, so the rig does not cover the triangles that meet here. */
  readonly gap: boolean;
}

/** Triangles that tile the whole sphere, whatever the rig. */
export interface SpeakerMesh {
  readonly points: readonly MeshPoint[];
  /** Indices into `points`, anticlockwise as seen from outside. */
  readonly triangles: readonly (readonly [number, number, number])[];
  /** The speakers lie on the horizon, or so near it that they are taken to. */
  readonly flat: boolean;
  /**
   * Adds unit-power gains for a unit vector to `out`, which is indexed like the layout's speakers.
   * It does not allocate. Give a source's index as `hint` to start the search where that source
   * was last found; the gains do not depend on it.
   */
  pan(direction: Vector, out: Float32Array, hint?: number): void;
  /** Whether speakers surround the direction. Elsewhere `pan` folds it onto the edge of the rig. */
  covers(direction: Vector): boolean;
}

const FLAT_WITHIN: Degrees = 5;
const SAME_DIRECTION: Degrees = 0.1;
const SAME_COSINE = Math.cos(SAME_DIRECTION * RADIANS_PER_DEGREE);

/**
 * A face that passes nearer the listener than this is a gap: its speakers would mostly cancel.
 * On a ring that is a pair over 170 degrees apart, and otherwise an empty cap 160 degrees wide.
 */
const CLEARANCE = { flat: 0.08, solid: 0.18 };

const POLES: readonly Vector[] = [
  { x: 0, y: 0, z: 1 },
  { x: 0, y: 0, z: -1 },
];

function isFlat(speakers: readonly Speaker[]): boolean {
  const stacked = (a: Speaker, b: Speaker): boolean =>
    a.elevation - b.elevation >
    Math.max(SAME_DIRECTION, Math.abs(wrapDegrees(a.azimuth - b.azimuth)));
  return (
    speakers.every(({ elevation }) => Math.abs(elevation) <= FLAT_WITHIN + 1e-3) &&
    !speakers.some((a) => speakers.some((b) => stacked(a, b)))
  );
}

/** Those of the layout's imaginary points that have a direction to themselves. */
function imaginaryPoints({ imaginary }: Layout, real: readonly Vector[]): Vector[] {
  const free = imaginary
    .map(({ direction }) => direction)
    .filter((direction) => real.every((point) => dot(point, direction) < SAME_COSINE));
  return merged(free, SAME_COSINE);
}

/** Allocates, so call it in `create` or `prepare`. The layout needs at least one speaker. */
export function speakerMesh(layout: Layout): SpeakerMesh {
  const flat = isFlat(layout.speakers);
  const directions = layout.speakers.map((s) => (flat ? toVector(s.azimuth, 0) : s.direction));
  const speakers = clusters(directions, SAME_COSINE);
  const real = speakers.map((group) => unit(sum(group.map((i) => directions[i]))));
  const given = [...real, ...(flat ? POLES : imaginaryPoints(layout, real))];
  const clearance = flat ? CLEARANCE.flat : CLEARANCE.solid;
  const { points, triangles, closers } = tileSphere(given, clearance);
  const mayBePhantom = (p: number): boolean => p < given.length || p >= given.length + closers;
  const { feeds, gaps } = feedsOf(points, triangles, speakers, mayBePhantom, clearance);
  return Object.assign(new MeshLookup(points, triangles, feeds, gaps), {
    flat,
    triangles,
    points: points.map((point, p) => ({
      ...point,
      speakers: speakers.at(p) ?? [],
      virtual: p >= real.length,
      gap: gaps.has(p),
    })),
  });
}
