import { LIMITS, UserError, type Logger } from 'periphon/sdk';
import { anticlockwise } from './geometry.js';
import { checkApart, checkTrisets, warnOfOddities } from './map-checks.js';
import type { MapFile, MapNode } from './map-file.js';
import { blend, evenShares, type PanningMap, type Weights } from './map.js';
import type { Outputs } from './outputs.js';
import { triangulate, type Triangulation } from './triangulate.js';
import { TrisetMap, withHubs } from './triset-map.js';

/** Where each node's share ends up, once virtual nodes have passed theirs on. */
function feedsOf(nodes: readonly MapNode[], outputs: Outputs): Weights[] {
  const feeds = new Map<number, Weights>();
  const feedOf = (index: number, path: readonly number[]): Weights => {
    const node = nodes[index];
    if (node.type === 'speaker') return new Map([[outputs.indexOf(node), 1]]);
    if (node.type !== 'virtual') return new Map();
    if (path.includes(index)) {
      const names = [...path.slice(path.indexOf(index)), index].map((i) => nodes[i].name);
      throw new UserError(
        `links run in a circle: ${names.join(' -> ')}`,
        'Remove one of them.',
        node.origin,
      );
    }
    if (path.length > LIMITS.nesting) {
      throw new UserError(
        'links pass through too many virtual nodes',
        `The limit is ${LIMITS.nesting}.`,
        node.origin,
      );
    }
    const feed =
      feeds.get(index) ??
      blend([...node.links].map(([target, weight]) => [feedOf(target, [...path, index]), weight]));
    feeds.set(index, feed);
    return feed;
  };
  return nodes.map((_, index) => feedOf(index, []));
}

function trisetsOf({ nodes, trisets, origin }: MapFile, log: Logger): Triangulation {
  if (trisets?.length) {
    const turned = trisets.map((triset) => ({
      ...triset,
      value: anticlockwise(triset.value, nodes),
    }));
    checkTrisets(turned, nodes);
    const drawn = turned.map(({ value }) => value);
    warnOfOddities(drawn, nodes, log);
    return { hubs: [], trisets: drawn };
  }
  const placed = nodes.filter(({ type }) => type !== 'derived');
  checkApart(placed);
  const found = triangulate(placed);
  if (found.trisets.length === 0) {
    throw new UserError(
      'the nodes of the map enclose no area',
      'It needs three that are not in a line. Add a virtual or silent one.',
      origin,
    );
  }
  const renumber = (i: number): number =>
    i < placed.length ? nodes.indexOf(placed[i]) : i - placed.length + nodes.length;
  return {
    hubs: found.hubs.map((hub) => ({ ...hub, links: hub.links.map(renumber) })),
    trisets: found.trisets.map(([a, b, c]) => [renumber(a), renumber(b), renumber(c)]),
  };
}

/** Checks a map file's links and geometry, and readies it for the audio path. */
export function drawnMap(file: MapFile, outputs: Outputs, log: Logger): PanningMap {
  const { nodes } = file;
  const feeds = feedsOf(nodes, outputs);
  const { hubs, trisets } = trisetsOf(file, log);
  const map = new TrisetMap(
    withHubs(
      nodes.map((node, i) => ({ ...node, feed: feeds[i] })),
      hubs,
    ),
    trisets,
  );
  const speakers = nodes.filter(({ type }) => type === 'speaker');
  const derived = nodes
    .filter(({ type }) => type === 'derived')
    .flatMap((node) =>
      [...node.links].map(([target, weight]) => ({
        from: outputs.indexOf(nodes[target]),
        to: outputs.indexOf(node),
        weight,
      })),
    );
  return {
    diverged: evenShares(speakers.map(outputs.indexOf), outputs.count),
    derived,
    drawing: map.drawing,
    share: (source, shares) => map.share(source, shares),
  };
}
