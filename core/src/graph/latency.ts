import type { Frames } from '../sdk/index.js';
import { linksOf, OUTPUT, type GraphNode, type Link } from './nodes.js';

/** Adds delay nodes, so that all that meets at a node arrives together. Keeps the running order. */
export function compensateLatency(nodes: readonly GraphNode[]): {
  nodes: GraphNode[];
  latency: Frames;
} {
  /** How late each node's output is. */
  const lateness = new Map<string, Frames>();
  const latenessOf = ({ from }: Link): Frames => lateness.get(from) ?? 0;
  const compensated = nodes.flatMap((node): GraphNode[] => {
    const arrival = Math.max(0, ...linksOf(node).map(latenessOf));
    const delays: GraphNode[] = [];
    const wait = (link: Link): Link => {
      const latency = arrival - latenessOf(link);
      if (latency === 0) return link;
      const id = `${node.id}/wait/${delays.length + 1}`;
      const channels = [...new Set(link.wires.map(([from]) => from))];
      const places = new Map(channels.map((channel, i) => [channel, i]));
      const inputs = [{ from: link.from, wires: [...places] }];
      delays.push({ kind: 'delay', id, inputs, width: channels.length, latency });
      return {
        ...link,
        from: id,
        wires: link.wires.map(([from, to]) => [places.get(from) ?? 0, to]),
      };
    };
    const inputs = node.inputs.map(wait);
    const sidechain = node.sidechain && wait(node.sidechain);
    lateness.set(node.id, arrival + (node.latency ?? 0));
    return [...delays, { ...node, inputs, sidechain }];
  });
  return { nodes: compensated, latency: lateness.get(OUTPUT) ?? 0 };
}
