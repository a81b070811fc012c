import type { Drawing, SourceInfo, Vector } from 'periphon/sdk';
import type { SpeakerView } from '../protocol.js';
import { send } from '../link/socket.js';
import type { Motion } from './motion.js';
import type { Projection, Spot } from './projection.js';

/** What both views show. */
export interface Scene {
  readonly base: string;
  readonly speakers: readonly SpeakerView[];
  readonly drawing?: Drawing;
  /** The panned ones. */
  readonly sources: readonly SourceInfo[];
  /** A source's number. */
  readonly selected?: number;
  readonly trajectories: readonly { readonly source: number; readonly path: readonly Vector[] }[];
  readonly motion: Motion;
  readonly zoom: number;
}

/** Pixels within which one source hides another. */
const PILE = 6;

/** The numbers of the sources that are drawn at one spot. */
export function pileAt({ sources, motion }: Scene, projection: Projection, at: Spot): number[] {
  return sources.flatMap(({ number }) => {
    const position = motion.movers[number - 1]?.position;
    const spot = position && projection.inView(projection.spot(position));
    return spot && Math.hypot(spot.left - at.left, spot.top - at.top) <= PILE ? number : [];
  });
}

export function moveSource(scene: Scene, source: number, to: Vector, dragging: boolean): void {
  scene.motion.hold(source - 1, to, dragging);
  const xyz = [to.x, to.y, to.z].map((value) => Number(value.toFixed(4)));
  send(`${scene.base}/source/${source}/xyz`, ...xyz);
}
