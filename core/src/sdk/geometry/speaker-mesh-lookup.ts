import { dot, type Vector } from './coordinates.js';
import { LIMITS } from '../limits.js';
import type { Feed } from './speaker-mesh-feeds.js';
import { neighboursOf, type Triangle } from './speaker-mesh-hull.js';
import { cross, scale } from './speaker-mesh-vectors.js';

/** A weight this small is rounding. Dropping it makes a source on a speaker sound there alone. */
const NOTHING = 1e-10;

function overlap(a: Feed, b: Feed): number {
  if (a.size > b.size) return overlap(b, a);
  let total = 0;
  for (const [speaker, gain] of a) total += gain * (b.get(speaker) ?? 0);
  return total;
}

/** One corner of one triangle. Fields start as fractions, so that V8 keeps them unboxed. */
class Corner {
  /** Its row of the inverse of the corners' matrix. */
  readonly x: number = NaN;
  readonly y: number = NaN;
  readonly z: number = NaN;
  /** The triangle's power is a quadratic form: this weight's square, and its product with the next. */
  readonly power: number = NaN;
  readonly shared: number = NaN;
  readonly speakers: Int32Array;
  readonly gains: Float64Array;
  /** The one speaker that it feeds, or -1. */
  readonly speaker: number;
  /** Of the direction that was last found in this triangle. */
  weight = NaN;

  constructor(
    row: Vector,
    feed: Feed,
    next: Feed,
    readonly gap: boolean,
    /** The triangle across the opposite side. */
    readonly across: number,
  ) {
    ({ x: this.x, y: this.y, z: this.z } = row);
    this.power = overlap(feed, feed);
    this.shared = 2 * overlap(feed, next);
    this.speakers = Int32Array.from(feed.keys());
    this.gains = Float64Array.from(feed.values());
    this.speaker = feed.size === 1 && !gap ? this.speakers[0] : -1;
  }
}

interface Face {
  readonly a: Corner;
  readonly b: Corner;
  readonly c: Corner;
  /** Each corner is one speaker. */
  readonly plain: boolean;
}

function addFeed({ weight, speakers, gains }: Corner, out: Float32Array): void {
  if (!(weight > 0)) return;
  for (let i = 0; i < speakers.length; i++) out[speakers[i]] += weight * gains[i];
}

/** Vector base amplitude panning (Pulkki 1997). No method allocates. */
export class MeshLookup {
  private readonly faces: readonly Face[];
  /** By hint, where the last search ended. */
  private readonly last: Face[];

  constructor(
    points: readonly Vector[],
    triangles: readonly Triangle[],
    feeds: readonly Feed[],
    gaps: ReadonlySet<number>,
  ) {
    const neighbours = neighboursOf(triangles);
    this.faces = triangles.map((triangle, t) => {
      // In rising order, both triangles at a side add up its gains alike, to the last bit.
      const corners = triangle.toSorted((p, q) => p - q);
      const [u, v, w] = corners.map((p) => points[p]);
      const rows = [cross(v, w), cross(w, u), cross(u, v)];
      const volume = dot(u, rows[0]);
      const [a, b, c] = corners.map((p, i) => {
        const next = feeds[corners[(i + 1) % 3]];
        const across = neighbours[t][triangle.indexOf(p)];
        return new Corner(scale(rows[i], 1 / volume), feeds[p], next, gaps.has(p), across);
      });
      return { a, b, c, plain: a.speaker >= 0 && b.speaker >= 0 && c.speaker >= 0 };
    });
    this.last = new Array<Face>(LIMITS.sources).fill(this.faces[0]);
  }

  /** Short enough to be inlined: most sources are still inside the three speakers that they were. */
  pan(direction: Vector, out: Float32Array, hint = 0): void {
    const slot = hint & (this.last.length - 1);
    const { a, b, c, plain } = this.last[slot];
    const { x, y, z } = direction;
    const first = a.x * x + a.y * y + a.z * z;
    const second = b.x * x + b.y * y + b.z * z;
    const third = c.x * x + c.y * y + c.z * z;
    if (plain && first > NOTHING && second > NOTHING && third > NOTHING) {
      const level = 1 / Math.sqrt(first * first + second * second + third * third);
      out[a.speaker] += first * level;
      out[b.speaker] += second * level;
      out[c.speaker] += third * level;
    } else {
      this.play(this.find(direction, slot), out);
    }
  }

  covers(direction: Vector): boolean {
    const { a, b, c } = this.find(direction, 0);
    return (
      !(a.gap && a.weight > 1e-6) && !(b.gap && b.weight > 1e-6) && !(c.gap && c.weight > 1e-6)
    );
  }

  /** Returns the triangle that holds the direction, with its corners' weights set. */
  private find(direction: Vector, slot: number): Face {
    const { faces, last } = this;
    const { x, y, z } = direction;
    for (let step = 0, face = last[slot]; ; step++) {
      const { a, b, c } = face;
      const first = a.x * x + a.y * y + a.z * z;
      const second = b.x * x + b.y * y + b.z * z;
      const third = c.x * x + c.y * y + c.z * z;
      if (
        !(first < -NOTHING || second < -NOTHING || third < -NOTHING) ||
        step === 2 * faces.length
      ) {
        a.weight = first > NOTHING ? first : 0;
        b.weight = second > NOTHING ? second : 0;
        c.weight = third > NOTHING ? third : 0;
        return (last[slot] = face);
      }
      // Step across the side that the direction lies furthest beyond. Such a walk is only proven
      // to end on a pure Delaunay mesh, so one that takes too long turns into a full search.
      const { across } = first < second ? (first < third ? a : c) : second < third ? b : c;
      face = faces[step < faces.length ? across : step - faces.length];
    }
  }

  private play({ a, b, c }: Face, out: Float32Array): void {
    let first = a.weight;
    let second = b.weight;
    let third = c.weight;
    const gap = (a.gap ? first : 0) + (b.gap ? second : 0) + (c.gap ? third : 0);
    if (gap > 0) {
      // A source stays on the edge of the rig until it is halfway to the middle of the gap.
      const all = first + second + third;
      const kept = 2 * gap > all + NOTHING ? 2 - all / gap : 0;
      if (a.gap) first *= kept;
      if (b.gap) second *= kept;
      if (c.gap) third *= kept;
    }
    const power =
      first * (a.power * first + a.shared * second) +
      second * (b.power * second + b.shared * third) +
      third * (c.power * third + c.shared * first);
    const level = 1 / Math.sqrt(power);
    a.weight = first * level;
    b.weight = second * level;
    c.weight = third * level;
    addFeed(a, out);
    addFeed(b, out);
    addFeed(c, out);
  }
}
