import type { Drawing, GainPanner, Layout, Source } from 'periphon/sdk';
import type { PanningMap } from './map.js';
import type { Outputs } from './outputs.js';

export interface Controls {
  readonly divergence: number;
  readonly pan: number;
  /** From 1. */
  readonly map_a: number;
  readonly map_b: number;
}

/** A smaller share is rounding, which the square root would raise to a leak of -60 dB. */
const NOTHING = 1e-6;

/** A link that feeds a derived node, with its weight in each map. */
interface Link {
  readonly from: number;
  readonly to: number;
  readonly weights: Float64Array;
}

/** A link that several maps have is one link, so that it follows the blended gain. */
function mergeLinks(maps: readonly PanningMap[]): Link[] {
  const links = new Map<string, Link>();
  maps.forEach(({ derived }, m) => {
    for (const { from, to, weight } of derived) {
      const link = links.get(`${from} ${to}`) ?? {
        from,
        to,
        weights: new Float64Array(maps.length),
      };
      link.weights[m] += weight;
      links.set(`${from} ${to}`, link);
    }
  });
  return [...links.values()];
}

/** Adds the map at `index` to the drawing of those before it. */
function overlay(a: Drawing, b: Drawing, index: number, { length }: readonly Drawing[]): Drawing {
  const prefix = length === 2 ? 'B' : index + 1;
  const offset = a.nodes.length;
  return {
    nodes: [
      ...a.nodes,
      ...b.nodes.map((node) => ({ ...node, label: node.label && `${prefix}: ${node.label}` })),
    ],
    edges: [...a.edges, ...b.edges.map(([from, to]) => [from + offset, to + offset] as const)],
  };
}

/** Turns the shares of a source's two maps into gains. */
export class TrisetPanner implements GainPanner {
  readonly outputs: Layout | number;
  readonly drawing: Drawing;
  private readonly links: readonly Link[];
  /** Each output's power from map A, and from map B. */
  private readonly powers: readonly Float64Array[];

  constructor(
    private readonly maps: readonly PanningMap[],
    { declared, count }: Outputs,
    private readonly controls: Controls,
  ) {
    this.outputs = declared;
    this.drawing = maps.map(({ drawing }) => drawing).reduce(overlay);
    this.links = mergeLinks(maps);
    this.powers = [new Float64Array(count), new Float64Array(count)];
  }

  gains(source: Source, out: Float32Array): void {
    const { maps, links, powers, controls } = this;
    const focus = (1 - controls.divergence) * (1 - source.spread);
    const first = Math.min(controls.map_a, maps.length) - 1;
    const second = Math.min(controls.map_b, maps.length) - 1;
    const pan = first === second ? 0 : controls.pan;
    for (let m = 0; m < powers.length; m++) {
      const power = powers[m].fill(0);
      const part = m === 0 ? 1 - pan : pan;
      if (part === 0) continue;
      const map = maps[m === 0 ? first : second];
      const { diverged } = map;
      map.share(source, power);
      for (let i = 0; i < power.length; i++) {
        power[i] = part * ((power[i] > NOTHING ? focus * power[i] : 0) + (1 - focus) * diverged[i]);
      }
    }
    const a = powers[0];
    const b = powers[1];
    for (let i = 0; i < a.length; i++) if (a[i] + b[i] > 0) out[i] = Math.sqrt(a[i] + b[i]);
    for (let i = 0; i < links.length; i++) {
      const { from, to, weights } = links[i];
      out[to] += Math.sqrt(
        weights[first] * weights[first] * a[from] + weights[second] * weights[second] * b[from],
      );
    }
  }
}
