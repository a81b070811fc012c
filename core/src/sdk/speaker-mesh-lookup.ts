import { dot, type Vector } from './coordinates.js';
import { LIMITS } from './limits.js';
import type { Feed } from './speaker-mesh-feeds.js';
import { neighboursOf, type Triangle } from './speaker-mesh-hull.js';
import { cross, scale } from './speaker-mesh-vectors.js';

/** A weight this small is rounding. Dropping it makes a source on a speaker sound there alone. */
const NOTHING = 1e-10;

/**
 * A triangle's record in `reals`: the inverse of its corners' matrix, then the terms of its power
 * as a quadratic form in the three weights.
 */
const REALS = 15;
const POWER = 9;
/**
 * And in `links`: three neighbours, three corners, the one speaker that each corner feeds (or -1),
 * and a bit for each corner that is a gap.
 */
const LINKS = 10;
const CORNERS = 3;
const SPEAKERS = 6;
const GAPS = 9;

function overlap(a: Feed, b: Feed): number {
  if (a.size > b.size) return overlap(b, a);
  let total = 0;
  for (const [speaker, gain] of a) total += gain * (b.get(speaker) ?? 0);
  return total;
}

/** Vector base amplitude panning (Pulkki 1997) over flat arrays. No method allocates. */
export class MeshLookup {
  private readonly count: number;
  private readonly reals: Float64Array;
  private readonly links: Int32Array;
  /** Point `p` feeds the entries from `feedStart[p]` up to `feedStart[p + 1]`. */
  private readonly feedStart: Int32Array;
  private readonly feedSpeaker: Int32Array;
  private readonly feedGain: Float64Array;
  private readonly lastTriangle = new Int32Array(LIMITS.sources);
  private readonly weights = new Float64Array(3);

  constructor(
    points: readonly Vector[],
    triangles: readonly Triangle[],
    feeds: readonly Feed[],
    gaps: ReadonlySet<number>,
  ) {
    this.count = triangles.length;
    this.reals = new Float64Array(REALS * this.count);
    this.links = new Int32Array(LINKS * this.count);
    const neighbours = neighboursOf(triangles);
    const powers = feeds.map((feed) => overlap(feed, feed));
    const isAlone = (p: number): boolean => feeds[p].size === 1 && !gaps.has(p);
    triangles.forEach((triangle, t) => {
      // In rising order, both triangles at a side add up its gains alike, to the last bit.
      const corners = triangle.toSorted((p, q) => p - q);
      const across = corners.map((p) => neighbours[t][triangle.indexOf(p)]);
      const [a, b, c] = corners.map((p) => points[p]);
      const volume = dot(a, cross(b, c));
      const rows = [cross(b, c), cross(c, a), cross(a, b)].map((row) => scale(row, 1 / volume));
      const shared = corners.map((p, i) => 2 * overlap(feeds[p], feeds[corners[(i + 1) % 3]]));
      const inverse = rows.flatMap(({ x, y, z }) => [x, y, z]);
      this.reals.set([...inverse, ...corners.map((p) => powers[p]), ...shared], REALS * t);
      const gapBits = corners.reduce((bits, p, i) => bits | (Number(gaps.has(p)) << i), 0);
      const alone = corners.map((p) => (isAlone(p) ? [...feeds[p].keys()][0] : -1));
      this.links.set([...across, ...corners, ...alone, gapBits], LINKS * t);
    });
    this.feedStart = new Int32Array(feeds.length + 1);
    feeds.forEach((feed, p) => (this.feedStart[p + 1] = this.feedStart[p] + feed.size));
    this.feedSpeaker = Int32Array.from(feeds.flatMap((feed) => [...feed.keys()]));
    this.feedGain = Float64Array.from(feeds.flatMap((feed) => [...feed.values()]));
  }

  pan(direction: Vector, out: Float32Array, hint = 0): void {
    const { links, weights } = this;
    const triangle = this.find(direction, hint);
    const at = LINKS * triangle;
    let a = weights[0];
    let b = weights[1];
    let c = weights[2];
    const gapBits = links[at + GAPS];
    if (gapBits !== 0) {
      // A source stays on the edge of the rig until it is halfway to the middle of the gap.
      const gap = (gapBits & 1 ? a : 0) + (gapBits & 2 ? b : 0) + (gapBits & 4 ? c : 0);
      const kept = 2 * gap > a + b + c + NOTHING ? 2 - (a + b + c) / gap : 0;
      if (gapBits & 1) weights[0] = a *= kept;
      if (gapBits & 2) weights[1] = b *= kept;
      if (gapBits & 4) weights[2] = c *= kept;
    }
    const first = links[at + SPEAKERS];
    const second = links[at + SPEAKERS + 1];
    const third = links[at + SPEAKERS + 2];
    if ((first < 0 && a > 0) || (second < 0 && b > 0) || (third < 0 && c > 0)) {
      return this.panThroughFeeds(triangle, out);
    }
    const level = 1 / Math.sqrt(a * a + b * b + c * c);
    // Stored, since V8 would otherwise work it out again in each branch.
    weights[0] = level;
    if (a > 0) out[first] += a * level;
    if (b > 0) out[second] += b * level;
    if (c > 0) out[third] += c * level;
  }

  covers(direction: Vector): boolean {
    const gapBits = this.links[LINKS * this.find(direction, 0) + GAPS];
    for (let i = 0; i < 3; i++) if ((gapBits >> i) & 1 && this.weights[i] > 1e-6) return false;
    return true;
  }

  /** Returns the triangle that holds the direction, and leaves its corners' shares in `weights`. */
  private find(direction: Vector, hint: number): number {
    const { count, reals, links, weights, lastTriangle } = this;
    const { x, y, z } = direction;
    const slot = hint & (lastTriangle.length - 1);
    let triangle = lastTriangle[slot];
    for (let step = 0; ; step++) {
      const at = REALS * triangle;
      const a = reals[at] * x + reals[at + 1] * y + reals[at + 2] * z;
      const b = reals[at + 3] * x + reals[at + 4] * y + reals[at + 5] * z;
      const c = reals[at + 6] * x + reals[at + 7] * y + reals[at + 8] * z;
      if (!(a < -NOTHING || b < -NOTHING || c < -NOTHING) || step === 2 * count) {
        weights[0] = a > NOTHING ? a : 0;
        weights[1] = b > NOTHING ? b : 0;
        weights[2] = c > NOTHING ? c : 0;
        lastTriangle[slot] = triangle;
        return triangle;
      }
      // Step across the side that the direction lies furthest beyond. Such a walk is only proven
      // to end on a pure Delaunay mesh, so one that takes too long turns into a full search.
      const side = a < b ? (a < c ? 0 : 2) : b < c ? 1 : 2;
      triangle = step < count ? links[LINKS * triangle + side] : step - count;
    }
  }

  private panThroughFeeds(triangle: number, out: Float32Array): void {
    const { reals, links, weights, feedStart, feedSpeaker, feedGain } = this;
    const a = weights[0];
    const b = weights[1];
    const c = weights[2];
    const at = REALS * triangle + POWER;
    const power =
      a * (reals[at] * a + reals[at + 3] * b) +
      b * (reals[at + 1] * b + reals[at + 4] * c) +
      c * (reals[at + 2] * c + reals[at + 5] * a);
    const level = 1 / Math.sqrt(power);
    for (let i = 0; i < 3; i++) {
      const weight = weights[i] * level;
      if (!(weight > 0)) continue;
      const point = links[LINKS * triangle + CORNERS + i];
      for (let entry = feedStart[point], end = feedStart[point + 1]; entry < end; entry++) {
        out[feedSpeaker[entry]] += weight * feedGain[entry];
      }
    }
  }
}
