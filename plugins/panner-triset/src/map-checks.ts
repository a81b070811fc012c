import { UserError, type Located, type Logger } from 'periphon/sdk';
import { distance, edgesOf, leftOf, outline, thickness } from './geometry.js';
import type { MapNode } from './map-file.js';
import type { Triset } from './map.js';
import { THINNEST } from './triangulate.js';
import { EDGE_TOLERANCE } from './triset-map.js';

/** Whether an edge of `first` has all of `second` outside it: the separating axis test. */
function keepsOut(first: Triset, second: Triset, nodes: readonly MapNode[]): boolean {
  return edgesOf(first).some(([a, b]) =>
    second.every((node) => leftOf(nodes[a], nodes[b], nodes[node]) < THINNEST),
  );
}

/** Refuses anticlockwise trisets that have no area, or that overlap. */
export function checkTrisets(trisets: readonly Located<Triset>[], nodes: readonly MapNode[]): void {
  const boxes = trisets.map(({ value }) => {
    const [xs, ys] = [value.map((node) => nodes[node].x), value.map((node) => nodes[node].y)];
    return {
      left: Math.min(...xs),
      right: Math.max(...xs),
      back: Math.min(...ys),
      front: Math.max(...ys),
    };
  });
  trisets.forEach(({ value, origin }, i) => {
    if (thickness(value, nodes) < THINNEST) {
      throw new UserError(
        'this triset has no area',
        'Choose three nodes that are not in a line.',
        origin,
      );
    }
    const { left, right, back, front } = boxes[i];
    for (let j = 0; j < i; j++) {
      const box = boxes[j];
      if (box.left >= right || box.right <= left || box.back >= front || box.front <= back)
        continue;
      const other = trisets[j];
      if (keepsOut(value, other.value, nodes) || keepsOut(other.value, value, nodes)) continue;
      const names = other.value.map((node) => nodes[node].name).join(', ');
      const message = `this triset overlaps [${names}] on line ${other.origin.line}`;
      throw new UserError(message, 'Trisets may share edges and corners, but no area.', origin);
    }
  });
}

/** Triangulation would drop one of two nodes in the same place. */
export function checkApart(nodes: readonly MapNode[]): void {
  nodes.forEach((node, i) => {
    const twin = nodes.find((other, j) => j < i && distance(node, other) < EDGE_TOLERANCE);
    if (!twin) return;
    const fix = 'Move one, or list the trisets yourself.';
    throw new UserError(`"${node.name}" is in the same place as "${twin.name}"`, fix, node.origin);
  });
}

/** Warns of what is allowed, but is seldom meant. */
export function warnOfOddities(
  trisets: readonly Triset[],
  nodes: readonly MapNode[],
  log: Logger,
): void {
  const corners = new Set(trisets.flat());
  const linked = new Set(
    nodes.flatMap(({ type, links }) => (type === 'virtual' ? [...links.keys()] : [])),
  );
  const rim = outline(trisets);
  nodes.forEach((node, i) => {
    const { name, type, origin } = node;
    if (!corners.has(i)) {
      if (type === 'derived' || linked.has(i)) return;
      const fix = 'Put it in a triset, or link a virtual node to it.';
      return log.warn({ message: `no position reaches the node "${name}"`, fix, origin });
    }
    const split = rim.find(([a, b]) => {
      const [from, to] = [nodes[a], nodes[b]];
      const between =
        Math.max(distance(from, node), distance(to, node)) < distance(from, to) - EDGE_TOLERANCE;
      const ownTriset = (): boolean =>
        trisets.some((triset) => [a, b, i].every((n) => triset.includes(n)));
      return between && Math.abs(leftOf(from, to, node)) < EDGE_TOLERANCE && !ownTriset();
    });
    if (!split) return;
    log.warn({
      message: `"${name}" lies on the edge from "${nodes[split[0]].name}" to "${nodes[split[1]].name}", so a source jumps as it crosses`,
      fix: `Split the triset on that edge in two at "${name}".`,
      origin,
    });
  });
}
