import { LIMITS, type Drawing, type Source } from 'periphon/sdk';
import { distance, edgesOf, leftOf, uniqueEdges } from './geometry.js';
import { blend, MAP_UNITS, type Point, type Triset, type Weights } from './map.js';
import type { Hub } from './triangulate.js';

export interface PlacedNode extends Point {
  readonly name: string;
  readonly type: string;
  /** Where its share ends up, by output. What is missing from 1 is silent. */
  readonly feed: Weights;
}

/** In map units, so that a node drawn at 707, 707 still takes a source at 45 degrees. */
export const EDGE_TOLERANCE = 0.5;

/** An edge in `lines`: the terms of a point's distance from it, and 1 over the facing node's. */
const LINE = 4;

export function withHubs(nodes: readonly PlacedNode[], hubs: readonly Hub[]): PlacedNode[] {
  const added = hubs.map(({ x, y, links }): PlacedNode => {
    return {
      x,
      y,
      name: '',
      type: 'virtual',
      feed: blend(links.map((node) => [nodes[node].feed, 1])),
    };
  });
  return [...nodes, ...added];
}

/** Barycentric shares over anticlockwise trisets, in flat arrays. */
export class TrisetMap {
  readonly drawing: Drawing;
  private readonly lines: Float64Array;
  /** The node that faces each edge. */
  private readonly facing: Int32Array;
  /** Node `n` feeds the entries from `feedStart[n]` up to `feedStart[n + 1]`. */
  private readonly feedStart: Int32Array;
  private readonly feedOutput: Int32Array;
  private readonly feedShare: Float64Array;
  private readonly lastTriset = new Int32Array(LIMITS.sources);
  private readonly weights = new Float64Array(3);

  constructor(nodes: readonly PlacedNode[], trisets: readonly Triset[]) {
    this.facing = Int32Array.from(trisets.flatMap(([a, b, c]) => [c, a, b]));
    const line = ([a, b]: readonly Point[], facing: Point): number[] => {
      const scale = MAP_UNITS / distance(a, b);
      return [
        (a.y - b.y) * scale,
        (b.x - a.x) * scale,
        leftOf(a, b, { x: 0, y: 0 }),
        1 / leftOf(a, b, facing),
      ];
    };
    this.lines = Float64Array.from(
      trisets
        .flatMap(edgesOf)
        .flatMap(([a, b], i) => line([nodes[a], nodes[b]], nodes[this.facing[i]])),
    );
    this.feedStart = new Int32Array(nodes.length + 1);
    nodes.forEach(({ feed }, n) => (this.feedStart[n + 1] = this.feedStart[n] + feed.size));
    this.feedOutput = Int32Array.from(nodes.flatMap(({ feed }) => [...feed.keys()]));
    this.feedShare = Float64Array.from(nodes.flatMap(({ feed }) => [...feed.values()]));
    this.drawing = {
      nodes: nodes.map(({ x, y, name, type, feed }) => ({
        x: x / MAP_UNITS,
        y: y / MAP_UNITS,
        label: name,
        kind: type,
        output: type === 'speaker' ? [...feed.keys()][0] : undefined,
      })),
      edges: uniqueEdges(trisets),
    };
  }

  /** `place` is in a source's units. Outside every triset it adds nothing. */
  share(place: Pick<Source, 'x' | 'y' | 'index'>, shares: Float64Array): void {
    const { lines, weights, facing, feedStart, feedOutput, feedShare } = this;
    const triset = this.find(place);
    if (triset < 0) return;
    let total = 0;
    for (let side = 0; side < 3; side++) {
      const at = LINE * (3 * triset + side);
      const depth = lines[at] * place.x + lines[at + 1] * place.y + lines[at + 2];
      total += weights[side] = Math.max(0, depth * lines[at + 3]);
    }
    for (let side = 0; side < 3; side++) {
      const node = facing[3 * triset + side];
      const weight = weights[side] / total;
      for (let i = feedStart[node]; i < feedStart[node + 1]; i++)
        shares[feedOutput[i]] += weight * feedShare[i];
    }
  }

  /** The triset that holds the place, else the nearest within the tolerance, else -1. */
  private find(place: Pick<Source, 'x' | 'y' | 'index'>): number {
    const { lines, lastTriset } = this;
    const { x, y } = place;
    const count = this.facing.length / 3;
    const slot = place.index % LIMITS.sources;
    let found = -1;
    let deepest = -EDGE_TOLERANCE;
    // From where the source was last, since it is mostly still there.
    for (let i = 0; i < count && deepest < 0; i++) {
      const triset = (lastTriset[slot] + i) % count;
      let depth = Infinity;
      for (let at = 3 * LINE * triset; at < 3 * LINE * (triset + 1); at += LINE) {
        depth = Math.min(depth, lines[at] * x + lines[at + 1] * y + lines[at + 2]);
      }
      if (depth > deepest) {
        deepest = depth;
        found = triset;
      }
    }
    if (found >= 0) lastTriset[slot] = found;
    return found;
  }
}
