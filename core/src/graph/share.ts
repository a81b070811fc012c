import { BLOCK_FRAMES, type Frames } from '../sdk/index.js';
import type { GraphNode } from './nodes.js';

/** A crossfade hides the gap that a cold start leaves behind this much latency. */
const SHORT_LATENCY: Frames = 2 * BLOCK_FRAMES;

export interface SharedGraph {
  readonly nodes: readonly GraphNode[];
  /** The nodes that still have work once the build's share is 0. */
  readonly ringing: ReadonlySet<string>;
}

/**
 * Marks the links on which two builds crossfade: on every path, the last before something that
 * rings, or else the one into the output. What rings then gets its input faded, and keeps its tail.
 * What comes before gets the whole signal in both builds, which is right for a limiter too.
 */
export function markShares(nodes: readonly GraphNode[]): SharedGraph {
  const ringing = new Set<string>();
  const marked = nodes.map((node): GraphNode => {
    const rings = node.rings || (node.latency ?? 0) > SHORT_LATENCY || node.kind === 'output';
    if (!rings && !node.inputs.some(({ from }) => ringing.has(from))) return node;
    ringing.add(node.id);
    return {
      ...node,
      inputs: node.inputs.map((link) =>
        ringing.has(link.from) ? link : { ...link, shared: true },
      ),
    };
  });
  // A tail that is being ducked needs its side-chain, and so all that leads up to that.
  const listens = nodes.some(
    ({ id, sidechain }) => sidechain && ringing.has(id) && !ringing.has(sidechain.from),
  );
  return { nodes: marked, ringing: listens ? new Set(nodes.map(({ id }) => id)) : ringing };
}
