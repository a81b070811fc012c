import { StripLane } from '../engine/commands.js';
import { UserError, type StripLayer } from '../sdk/index.js';

/** The lanes of each kind that are free for plugins. */
const FREE: Record<StripLayer, readonly [first: number, end: number]> = {
  level: [StripLane.addedLevel, StripLane.mute],
  mute: [StripLane.addedMute, StripLane.stopped],
  invert: [StripLane.addedInvert, StripLane.length],
};

/** The points that every strip has: its own, and those that plugins have added. */
export class StripLayers {
  private readonly layers = new Map<string, { kind: StripLayer; lane: number }>([
    ['level', { kind: 'level', lane: StripLane.level }],
    ['trim', { kind: 'level', lane: StripLane.trim }],
    ['mute', { kind: 'mute', lane: StripLane.mute }],
    ['invert', { kind: 'invert', lane: StripLane.invert }],
  ]);

  find(leaf: string): { kind: StripLayer; lane: number } | undefined {
    return this.layers.get(leaf);
  }

  add(leaf: string, kind: StripLayer): void {
    if (this.layers.get(leaf)?.kind === kind) return;
    if (this.layers.has(leaf)) throw new UserError(`strips already have a point "${leaf}"`);
    const [first, end] = FREE[kind];
    const taken = [...this.layers.values()].filter(({ lane }) => lane >= first && lane < end);
    if (taken.length === end - first) {
      throw new UserError(
        `strips have no room for "${leaf}"`,
        `Plugins may add ${end - first} of the kind ${kind} between them. Remove one that does.`,
      );
    }
    this.layers.set(leaf, { kind, lane: first + taken.length });
  }
}
