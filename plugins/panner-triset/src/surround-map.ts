import {
  toVector,
  type Drawing,
  type Layout,
  type Source,
  type SpeakerMesh,
  type Vector,
} from 'periphon/sdk';
import { uniqueEdges, type Edge } from './geometry.js';
import { evenShares, type PanningMap } from './map.js';

/** Where the speakers leave a gap, the rim is taken to lie no nearer the listener than this. */
const NEAREST_RIM = 0.25;

function draw({ speakers }: Layout, { points, triangles, flat }: SpeakerMesh): Drawing {
  const shown = points.filter(({ virtual, gap }) => !gap && !(flat && virtual));
  const nodes = shown.map((point) => {
    const here = point.speakers.map((i) => speakers[i]);
    const { x, y } = here.at(0) ?? point;
    return {
      x,
      y,
      label: here.map(({ name }) => name).join(' + '),
      kind: point.virtual ? 'virtual' : 'speaker',
    };
  });
  const places = points.map((point) => shown.indexOf(point));
  const rim = uniqueEdges(triangles)
    .map(([a, b]): Edge => [places[a], places[b]])
    .filter((edge) => !edge.includes(-1));
  if (!flat) return { nodes, edges: rim };
  const spokes = nodes.map((_, i): Edge => [i, nodes.length]);
  return {
    nodes: [...nodes, { x: 0, y: 0, label: '', kind: 'virtual' }],
    edges: [...rim, ...spokes],
  };
}

/**
 * The map of a rig that stands round the listener: a ring, a pair, a dome. Its trisets join
 * neighbouring speakers to a virtual node at the listener. It goes by direction, since seen from
 * above a dome would confuse near with high, and stacked speakers with each other.
 */
export class SurroundMap implements PanningMap {
  readonly diverged: Float64Array;
  readonly derived = [];
  readonly drawing: Drawing;
  /** Each speaker's direction and distance. */
  private readonly places: Float64Array;
  /** The links of the node at the listener. */
  private readonly centre: Float64Array;
  /** What `meetRim` found: the shares there, its distance among unit speakers, and theirs. */
  private readonly rim: Float32Array;
  private readonly reach = new Float64Array(2);

  constructor(
    layout: Layout,
    private readonly mesh: SpeakerMesh,
    outputs: number,
  ) {
    const { speakers } = layout;
    const directions = speakers.map(({ azimuth, direction }) =>
      mesh.flat ? toVector(azimuth, 0) : direction,
    );
    this.diverged = evenShares([...speakers.keys()], outputs);
    this.drawing = draw(layout, mesh);
    this.places = Float64Array.from(
      directions.flatMap(({ x, y, z }, i) => [x, y, z, speakers[i].distance]),
    );
    this.rim = new Float32Array(speakers.length);

    // Each speaker is balanced by the rim opposite. Equal links would pull a source toward the
    // side that has more speakers.
    const links = new Float64Array(speakers.length).fill(1);
    for (const { x, y, z } of directions) {
      this.meetRim({ x: -x, y: -y, z: -z }, 0);
      this.rim.forEach((share, i) => (links[i] += share / Math.max(this.reach[0], NEAREST_RIM)));
    }
    const total = links.reduce((sum, link) => sum + link);
    this.centre = links.map((link) => link / total);
  }

  share(source: Source, shares: Float64Array): void {
    const { rim, centre, reach } = this;
    this.meetRim(source.direction, source.index);
    // Never beyond 1, so that a source on the speaker ring is as sharp as under any other panner.
    const edge = Math.min(1, Math.max(NEAREST_RIM, reach[0] * reach[1]));
    const outward = Math.min(1, Math.abs(source.distance) / edge);
    for (let i = 0; i < rim.length; i++) shares[i] += outward * rim[i] + (1 - outward) * centre[i];
  }

  private meetRim(direction: Vector, hint: number): void {
    const { rim, places, reach } = this;
    rim.fill(0);
    this.mesh.pan(direction, rim, hint);
    // The mesh's gains are proportional to barycentric weights in the plane of their speakers.
    let total = 0;
    for (let i = 0; i < rim.length; i++) total += rim[i];
    let x = 0;
    let y = 0;
    let z = 0;
    reach[1] = 0;
    for (let i = 0; i < rim.length; i++) {
      if (rim[i] === 0) continue;
      const share = (rim[i] /= total);
      x += share * places[4 * i];
      y += share * places[4 * i + 1];
      z += share * places[4 * i + 2];
      reach[1] += share * places[4 * i + 3];
    }
    reach[0] = Math.sqrt(x * x + y * y + z * z);
  }
}
