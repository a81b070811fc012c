import type { Arena } from './arena.js';
import { Strips } from './strips.js';
import type { Ramp } from './sum.js';
import type { BlockTime } from './time.js';

/** For each patch, how much of its output is heard, and how much of its input. Its mute is the bypass. */
export class Bypasses {
  readonly wet: Strips;
  private readonly dry: Float32Array;

  constructor(arena: Arena, patches: number) {
    this.wet = new Strips(arena, patches);
    this.dry = new Float32Array(2 * patches);
  }

  rampOf(kind: 'wet' | 'dry', patch: number): Ramp {
    return (kind === 'wet' ? this.wet.gains : this.dry).subarray(2 * patch, 2 * patch + 2);
  }

  update(time: BlockTime): void {
    const { wet, dry } = this;
    wet.update(time);
    if (wet.untouched) return;
    for (let i = 0; i < dry.length; i++) dry[i] = 1 - wet.gains[i];
  }
}
