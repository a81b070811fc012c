import type { Drawing, GainPanner, Layout, Source } from 'periphon/sdk';
import type { PanningMap } from './map.js';
import type { Outputs } from './outputs.js';

export interface Controls {
  readonly divergence: number;
  readonly pan: number;
}

/** A smaller share is rounding, which the square root would raise to a leak of -60 dB. */
const NOTHING = 1e-6;

/** A link that feeds a derived node, with its weight in each map. */
interface Link {
  readonly from: number;
  readonly to: number;
  readonly weights: Float64Array;
}

/** A link that both maps have is one link, so that it follows the blended gain. */
function mergeLinks(maps: readonly PanningMap[]): Link[] {
  const links = new Map<string, Link>();
  maps.forEach(({ derived }, m) => {
    for (const { from, to, weight } of derived) {
      const link = links.get(`${from} ${to}`) ?? { from, to, weights: new Float64Array(2) };
      link.weights[m] += weight;
      links.set(`${from} ${to}`, link);
    }
  });
  return [...links.values()];
}

function overlay(a: Drawing, b: Drawing): Drawing {
  const offset = a.nodes.length;
  return {
    nodes: [
      ...a.nodes,
      ...b.nodes.map((node) => ({ ...node, label: node.label && `B: ${node.label}` })),
    ],
    edges: [...a.edges, ...b.edges.map(([from, to]) => [from + offset, to + offset] as const)],
  };
}

/** Turns the shares of map A, and of map B if there is one, into gains. */
export class TrisetPanner implements GainPanner {
  readonly outputs: Layout | number;
  readonly drawing: Drawing;
  private readonly links: readonly Link[];
  /** Each output's power from each map. */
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
    const pan = controls.pan * (maps.length - 1);
    for (let m = 0; m < maps.length; m++) {
      const power = powers[m].fill(0);
      const part = m === 0 ? 1 - pan : pan;
      if (part === 0) continue;
      const { diverged } = maps[m];
      maps[m].share(source, power);
      for (let i = 0; i < power.length; i++) {
        power[i] = part * ((power[i] > NOTHING ? focus * power[i] : 0) + (1 - focus) * diverged[i]);
      }
    }
    const a = powers[0];
    const b = powers[1];
    for (let i = 0; i < a.length; i++) if (a[i] + b[i] > 0) out[i] = Math.sqrt(a[i] + b[i]);
    for (let i = 0; i < links.length; i++) {
      const { from, to, weights } = links[i];
      out[to] += Math.sqrt(weights[0] * weights[0] * a[from] + weights[1] * weights[1] * b[from]);
    }
  }
}
