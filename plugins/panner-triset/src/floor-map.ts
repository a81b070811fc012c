import type { Drawing, Layout, Source } from 'periphon/sdk';
import { centroid, distance, edgesOf, leftOf, outline } from './geometry.js';
import { blend, evenShares, MAP_UNITS, type PanningMap, type Point, type Triset } from './map.js';
import { angleFacing, delaunay, triangulate } from './triangulate.js';
import { TrisetMap, withHubs, type PlacedNode } from './triset-map.js';

// In map units.
/** Speakers this close together are one node. */
const SAME_PLACE = 5;
/** A speaker this far inside the others stands among the audience, rather than round it. */
const INSIDE = 250;
/** Speakers whose heights differ by less are on one level. */
const LEVEL = 200;

/** A triset whose angle is wider than this, facing the outline, is a sliver. */
const SLIVER = 0.75 * Math.PI;

function nodesOf({ speakers }: Layout): PlacedNode[] {
  const points = speakers.map(({ x, y }) => ({ x: x * MAP_UNITS, y: y * MAP_UNITS }));
  const firsts = points.map((point) =>
    points.findIndex((other) => distance(point, other) < SAME_PLACE),
  );
  return [...new Set(firsts)].map((first) => {
    const here = [...firsts.keys()].filter((i) => firsts[i] === first);
    return {
      ...centroid(here.map((i) => points[i])),
      name: here.map((i) => speakers[i].name).join(' + '),
      type: 'speaker',
      feed: blend(here.map((i) => [new Map([[i, 1]]), 1])),
    };
  });
}

/**
 * A row that is not quite straight leaves slivers along the outline, across which a source would
 * leap from the row's middle to its ends. Those go, as long as `middle` can see the whole outline.
 */
function withoutSlivers(
  trisets: readonly Triset[],
  nodes: readonly Point[],
  middle: Point,
): readonly Triset[] {
  const rim = new Set(outline(trisets).map((edge) => edge.join()));
  const isSliver = (triset: Triset): boolean =>
    edgesOf(triset).some((edge, side) => {
      if (!rim.has(edge.join()) || angleFacing(triset, side, nodes) < SLIVER) return false;
      const [a, b, corner] = [...edge, triset[(side + 2) % 3]].map((node) => nodes[node]);
      return leftOf(a, corner, middle) > SAME_PLACE && leftOf(corner, b, middle) > SAME_PLACE;
    });
  const kept = trisets.filter((triset) => !isSliver(triset));
  return kept.length < trisets.length ? withoutSlivers(kept, nodes, middle) : kept;
}

/** The plan of a rig that is spread over one level. A source beyond it is drawn in to its outline. */
export class FloorMap implements PanningMap {
  readonly derived = [];
  readonly drawing: Drawing;
  private readonly map: TrisetMap;
  /** In a source's units, and `ends` from `middle`: x and y of both ends of each outer edge. */
  private readonly middle: Point;
  private readonly ends: Float64Array;
  private readonly place = { x: 0.5, y: 0.5, index: 0 };

  /** Undefined unless the speakers are on one level, with some inside the others. */
  static of(layout: Layout, outputs: number): FloorMap | undefined {
    const heights = layout.speakers.map(({ z }) => z * MAP_UNITS);
    if (Math.max(...heights) - Math.min(...heights) > LEVEL) return undefined;
    const speakers = nodesOf(layout);
    const triangles = delaunay(speakers);
    const hull = outline(triangles);
    const isInside = (node: Point): boolean =>
      hull.every(([a, b]) => leftOf(speakers[a], speakers[b], node) > INSIDE);
    if (hull.length === 0 || !speakers.some(isInside)) return undefined;
    return new FloorMap(speakers, triangles, evenShares([...layout.speakers.keys()], outputs));
  }

  private constructor(
    speakers: readonly PlacedNode[],
    triangles: readonly Triset[],
    readonly diverged: Float64Array,
  ) {
    const middle = centroid(speakers);
    const { hubs, trisets } = triangulate(speakers, withoutSlivers(triangles, speakers, middle));
    const nodes = withHubs(speakers, hubs);
    this.map = new TrisetMap(nodes, trisets);
    this.drawing = this.map.drawing;
    this.middle = { x: middle.x / MAP_UNITS, y: middle.y / MAP_UNITS };
    const ends = outline(trisets).flatMap((edge) =>
      edge.flatMap((node) => [nodes[node].x - middle.x, nodes[node].y - middle.y]),
    );
    this.ends = Float64Array.from(ends, (length) => length / MAP_UNITS);
  }

  share(source: Source, shares: Float64Array): void {
    const { ends, middle, place } = this;
    const x = source.x - middle.x;
    const y = source.y - middle.y;
    // As a sum of an edge's two ends, the place has weights that add up to 1 on that edge.
    let beyond = 1;
    for (let at = 0; at < ends.length; at += 4) {
      const area = ends[at] * ends[at + 3] - ends[at + 1] * ends[at + 2];
      const first = (x * ends[at + 3] - y * ends[at + 2]) / area;
      const second = (y * ends[at] - x * ends[at + 1]) / area;
      if (Math.min(first, second) >= -1e-6 * (first + second))
        beyond = Math.max(beyond, first + second);
    }
    place.x = middle.x + x / beyond;
    place.y = middle.y + y / beyond;
    place.index = source.index;
    this.map.share(place, shares);
  }
}
