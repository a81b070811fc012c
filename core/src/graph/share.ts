import { BLOCK_FRAMES, type Frames } from '../sdk/index.js';
import type { GraphNode } from './nodes.js';

/** A crossfade hides the gap that a cold start leaves behind this much latency. */
const SHORT_LATENCY: Frames = 2 * BLOCK_FRAMES;

export interface SharedGraph {
  readonly nodes: readonly GraphNode[];
  /** The nodes that get only the build's share of the sound. The others get all of it. */
  readonly faded: ReadonlySet<string>;
  /** The nodes that still have work once that share is 0. */
  readonly ringing: ReadonlySet<string>;
}

/** The nodes whose signal's level may matter: to themselves, further on, or as a side-chain. */
function whereLevelMatters(nodes: readonly GraphNode[]): Set<string> {
  const matters = new Set<string>();
  for (const { id, inputs, sidechain, followsLevel } of nodes.toReversed()) {
    if (followsLevel) matters.add(id);
    if (sidechain) matters.add(sidechain.from);
    if (matters.has(id)) for (const { from } of inputs) matters.add(from);
  }
  return matters;
}

/**
 * Marks the links on which two builds crossfade: on every path, the last before something that
 * rings, or else the one into the output. What rings then gets its input faded, and keeps its tail.
 * What comes before gets the whole signal in both builds, which is right for a limiter too. So that
 * a limiter can follow an EQ, what remembers only briefly does not count as ringing there.
 */
export function markShares(nodes: readonly GraphNode[]): SharedGraph {
  const levelMatters = whereLevelMatters(nodes);
  const faded = new Set<string>();
  const marked = nodes.map((node): GraphNode => {
    const { id, kind, inputs, rings, handsOnState, latency = 0 } = node;
    const isBrief = (!rings || handsOnState) && latency <= SHORT_LATENCY;
    const ringsOut = (rings || latency > 0) && !(isBrief && levelMatters.has(id));
    if (!ringsOut && kind !== 'output' && !inputs.some(({ from }) => faded.has(from))) return node;
    faded.add(id);
    return {
      ...node,
      inputs: inputs.map((link) => (faded.has(link.from) ? link : { ...link, shared: true })),
    };
  });
  // A tail that is being ducked needs its side-chain, and so all that leads up to that.
  const listens = nodes.some(
    ({ id, sidechain }) => sidechain && faded.has(id) && !faded.has(sidechain.from),
  );
  return { nodes: marked, faded, ringing: listens ? new Set(nodes.map(({ id }) => id)) : faded };
}
