import type { Frames } from '../sdk/index.js';

/** Channels of one node's output, on their way into another node. */
export interface Link {
  readonly from: string;
  /** Pairs of channels, from 0. Those that land on one channel are added. */
  readonly wires: readonly (readonly [from: number, to: number])[];
  readonly gain?: number;
  /** A level of the project that acts on it. `dry` is what an insert's `wet` leaves. */
  readonly fader?: { readonly kind: 'mix' | 'wet' | 'dry'; readonly index: number };
  /** Set where this build's share of the sound is taken, while it hands over to another. */
  readonly shared?: boolean;
}

export type NodeKind =
  /** Every source's sound: a channel each, and then the further ones of `WideSource`. */
  | { readonly kind: 'sources' }
  /** What project.js writes to a bus. */
  | { readonly kind: 'script'; readonly bus: 'out' | 'aux' }
  /** Every source's level, worked in place, so it follows the nodes in `after`. */
  | { readonly kind: 'faders'; readonly after: readonly string[] }
  /** The sources' sends, a channel for each mix; and their crosspoints, one for each output. */
  | { readonly kind: 'sends' | 'crosspoints' }
  /** Its inputs, added. `meter` is the index of the mix that it is the end of. */
  | { readonly kind: 'sum'; readonly meter?: number }
  /** The same, through the aux strips; or into the project's share of the system outputs. */
  | { readonly kind: 'aux' | 'output' }
  /** Decodes a B-format source to its virtual speakers, with a row of the matrix for each. */
  | { readonly kind: 'field'; readonly source: number; readonly matrix: readonly number[] }
  /** Makes up for latency on a parallel path. */
  | { readonly kind: 'delay' }
  /** `places` holds the position that each input of a panner has, or the source that an insert is on. */
  | { readonly kind: 'patch'; readonly index: number; readonly places: readonly number[] };

export type GraphNode = NodeKind & {
  /** The same in every build that has this node. */
  readonly id: string;
  readonly inputs: readonly Link[];
  /** How many channels its inputs land on. */
  readonly width: number;
  readonly sidechain?: Link;
  /** How late it makes its input. */
  readonly latency?: Frames;
  /** It can sound on after its input has ended. */
  readonly rings?: boolean;
  /** Its twin in the next build can take over what it remembers. */
  readonly handsOnState?: boolean;
  /** It may act on the level of its input, as a limiter does. */
  readonly followsLevel?: boolean;
};

export const SOURCES = 'sources';
export const FADERS = 'faders';
export const SENDS = 'sends';
/** The aux bus, ahead of its strips. */
export const AUX_INPUT = 'aux/input';
export const OUTPUT = 'output';

export function linksOf({ inputs, sidechain }: GraphNode): readonly Link[] {
  return sidechain ? [...inputs, sidechain] : inputs;
}

/** Each node follows all that it needs. The routing has been checked for loops. */
export function inRunningOrder(nodes: readonly GraphNode[]): GraphNode[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const order = new Set<GraphNode>();
  const visit = (id: string): void => {
    const node = byId.get(id);
    if (!node || order.has(node)) return;
    for (const { from } of linksOf(node)) visit(from);
    if (node.kind === 'faders') node.after.forEach(visit);
    order.add(node);
  };
  for (const { id } of nodes) visit(id);
  return [...order];
}
