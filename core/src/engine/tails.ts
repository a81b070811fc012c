import type { Frames, Hertz, Seconds } from '../sdk/index.js';
import type { Arena } from './arena.js';
import type { Stage } from './stage.js';
import { Strips } from './strips.js';

/** A shorter tail is a filter's, or a delay that aligns a voice, which must go on being heard. */
const SHORTEST: Seconds = 0.25;

/** One level for all of a chain's inserts that ring for long, such as reverbs and echoes. */
export class Tails {
  readonly level: Strips;
  private readonly shortest: Frames;
  /** By patch: the level has taken hold of it, and whether it has been silenced since. */
  private readonly held: Uint8Array;
  private readonly silenced: Uint8Array;

  constructor(arena: Arena, patches: number, sampleRate: Hertz) {
    this.level = new Strips(arena, 1);
    this.shortest = Math.round(SHORTEST * sampleRate);
    this.held = new Uint8Array(patches);
    this.silenced = new Uint8Array(patches);
  }

  /** Call it once the insert has made its block. One that comes back from silence has forgotten. */
  apply(patch: number, stage: Stage): void {
    const { level, held, silenced } = this;
    const { built, output } = stage;
    if (level.untouched || built.kind !== 'signal' || built.handsOnState) return;
    if (silenced[patch] === 1 && !level.isSilent(0)) {
      stage.reset();
      output.clear();
    }
    silenced[patch] = 0;
    if (level.gains[0] === 1 && level.gains[1] === 1) return void (held[patch] = 0);
    if (held[patch] === 0 && (built.blocks[0].tail ?? Infinity) <= this.shortest) return;
    held[patch] = 1;
    if (level.isSilent(0)) silenced[patch] = 1;
    level.applyToAll(output);
  }
}
