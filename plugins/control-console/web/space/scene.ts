import type { Drawing, SourceInfo, Vector } from 'periphon/sdk';
import type { SpeakerView } from '../protocol.js';
import { send } from '../link/socket.js';
import type { Motion } from './motion.js';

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

export function moveSource(scene: Scene, source: number, to: Vector, dragging: boolean): void {
  scene.motion.hold(source - 1, to, dragging);
  const xyz = [to.x, to.y, to.z].map((value) => Number(value.toFixed(4)));
  send(`${scene.base}/source/${source}/xyz`, ...xyz);
}
