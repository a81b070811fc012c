import { didYouMean, foldName, LIMITS, UserError } from 'periphon/sdk';
import type { Located, Origin, YamlValue } from 'periphon/sdk';
import { MAP_UNITS, type Point, type Triset, type Weights } from './map.js';

const VERSION = 1;
const MAX_NODES = 2 * LIMITS.channels;
const MAX_TRISETS = 2 * MAX_NODES;

const KEYS = ['name', 'type', 'x', 'y', 'output', 'links'] as const;

/** The keys that each type of node must have, and the types to which it may link. */
const TYPES = {
  speaker: { needs: ['x', 'y', 'output'], links: [] },
  virtual: { needs: ['x', 'y', 'links'], links: ['speaker', 'silent', 'virtual'] },
  silent: { needs: ['x', 'y'], links: [] },
  derived: { needs: ['output', 'links'], links: ['speaker'] },
} as const;

export type NodeType = keyof typeof TYPES;

export interface MapNode extends Point {
  readonly name: string;
  readonly type: NodeType;
  /** A channel from 1; 0 for a node that has none. */
  readonly output: number;
  /** By node. */
  readonly links: Weights;
  readonly origin: Origin;
}

/** A map as it was drawn. Every name in it has been resolved; its geometry is still unchecked. */
export interface MapFile {
  readonly origin: Origin;
  readonly nodes: readonly MapNode[];
  /** Undefined where the file leaves them to be triangulated. */
  readonly trisets?: readonly Located<Triset>[];
}

type Draft = Omit<MapNode, 'links'> & { readonly links?: YamlValue };

function readType(value: YamlValue | undefined): NodeType {
  const word = value?.text('type').toLowerCase() ?? 'speaker';
  if (Object.hasOwn(TYPES, word)) return word as NodeType;
  const types = Object.keys(TYPES);
  const fix = `${didYouMean(word, types)}The types are ${types.join(', ')}.`;
  throw new UserError(`there is no type of node "${word}"`, fix, value?.origin);
}

function readNode(item: YamlValue, index: number): Draft {
  const fields = item.fields('a node', KEYS);
  const name = fields.name?.text('name') ?? String(index + 1);
  const type = readType(fields.type);
  const needs: readonly (typeof KEYS)[number][] = TYPES[type].needs;
  const missing = needs.find((key) => !fields[key]);
  const stray = (['output', 'links'] as const).find((key) => fields[key] && !needs.includes(key));
  if (missing ?? stray) {
    throw new UserError(
      `the ${type} node "${name}" ${stray ? `cannot have ${stray}` : `has no ${missing}`}`,
      `A ${type} node has ${needs.join(', ')}. Its type may be ${Object.keys(TYPES).join(', ')}.`,
    );
  }
  const [x, y] = (['x', 'y'] as const).map(
    (axis) =>
      fields[axis]?.number(`the ${axis} of "${name}"`, { min: -MAP_UNITS, max: MAP_UNITS }) ?? 0,
  );
  const output = fields.output?.number(`the output of "${name}"`, {
    min: 1,
    max: LIMITS.channels,
    integer: true,
  });
  return { name, type, x, y, output: output ?? 0, links: fields.links, origin: item.origin };
}

/** Finds nodes by name, in any letter case. */
class NodeIndex {
  private readonly indices = new Map<string, number>();

  constructor(readonly nodes: readonly Draft[]) {
    nodes.forEach(({ name, origin }, index) => {
      const earlier = this.indices.get(foldName(name));
      if (earlier !== undefined) {
        const fix = `The other is on line ${nodes[earlier].origin.line}. Rename one.`;
        throw new UserError(`two nodes are called "${name}"`, fix, origin);
      }
      this.indices.set(foldName(name), index);
    });
  }

  find(name: string, { origin }: YamlValue): number {
    const index = this.indices.get(foldName(name));
    if (index !== undefined) return index;
    const hint = didYouMean(
      name,
      this.nodes.map((node) => node.name),
    );
    throw new UserError(`there is no node "${name}"`, hint.trim() || 'Add it under nodes.', origin);
  }
}

function readLinks({ name, type, links, origin }: Draft, index: NodeIndex): Weights {
  const weights = new Map<number, number>();
  const allowed: readonly NodeType[] = TYPES[type].links;
  const link = (target: string, at: YamlValue, weight: number): void => {
    const node = index.find(target, at);
    const targetType = index.nodes[node].type;
    if (!allowed.includes(targetType)) {
      const message = `the ${type} node "${name}" cannot link to the ${targetType} node "${target}"`;
      throw new UserError(message, `Link it to ${allowed.join(' or ')} nodes.`, at.origin);
    }
    if (weights.has(node))
      throw new UserError(
        `"${name}" links to "${target}" twice`,
        'Link it once, with a weight.',
        at.origin,
      );
    weights.set(node, weight);
  };
  links?.list((item) => {
    const weighted = item.entries();
    if (!weighted) return link(item.text('a link'), item, 1);
    for (const [target, weight] of weighted) {
      link(
        target,
        weight,
        weight.number(`the weight of the link to "${target}"`, { min: 0, max: 100 }),
      );
    }
  });
  if (links && ![...weights.values()].some((weight) => weight > 0)) {
    throw new UserError(
      `the links of "${name}" carry nothing`,
      'Give one a weight above 0.',
      origin,
    );
  }
  return weights;
}

function readTriset(item: YamlValue, index: NodeIndex): Located<Triset> {
  const names = item.list((corner) => corner.text('a corner of a triset'));
  if (names.length !== 3) {
    throw new UserError(
      `a triset has 3 nodes, not ${names.length}`,
      'Write each on its own line, as in: - [left, right, centre]',
    );
  }
  const [a, b, c] = names.map((name) => {
    const node = index.find(name, item);
    if (index.nodes[node].type !== 'derived') return node;
    throw new UserError(
      `the derived node "${name}" cannot be in a triset`,
      'It takes its sound from its links.',
    );
  });
  return { value: [a, b, c], origin: item.origin };
}

function limited(list: YamlValue | undefined, what: string, most: number): YamlValue | undefined {
  if (!list || list.list(() => 0).length <= most) return list;
  throw new UserError(`the map has too many ${what}`, `The limit is ${most}.`, list.origin);
}

export function readMapFile(root: YamlValue): MapFile {
  // First, since a later version may have keys that this one would refuse.
  const version = root.entries()?.find(([key]) => key.toLowerCase() === 'version')?.[1];
  if (version && version.number('version') !== VERSION) {
    const fix = `This Periphon reads version ${VERSION}. A later file needs a later Periphon.`;
    throw new UserError(`the map has version ${version.text('version')}`, fix, version.origin);
  }
  const fields = root.fields('a map', ['version', 'nodes', 'trisets']);
  const drafts = limited(fields.nodes, 'nodes', MAX_NODES)?.list(readNode) ?? [];
  const origin = fields.nodes?.origin ?? { file: root.origin.file };
  if (!fields.nodes || !drafts.some(({ type }) => type === 'speaker')) {
    const fix = 'Under "nodes:", list some such as: - { name: left, x: -1000, y: 1000, output: 1 }';
    throw new UserError('the map has no speaker nodes', fix, origin);
  }
  const index = new NodeIndex(drafts);
  return {
    origin,
    nodes: fields.nodes.list((_, i) => ({ ...drafts[i], links: readLinks(drafts[i], index) })),
    trisets: limited(fields.trisets, 'trisets', MAX_TRISETS)?.list((item) =>
      readTriset(item, index),
    ),
  };
}
