import type { ParameterSet } from '../graph/parameter-set.js';
import { BLOCK_FRAMES, type Frames, type Parameters } from '../sdk/index.js';
import { JUMPED } from './lanes.js';
import type { BlockTime } from './time.js';

/** By parameter: whether a jump is turned into a glide. Gain panners glide their gains instead. */
export function glidesOf(declared: Parameters, kind: 'gain' | 'signal'): Uint8Array {
  return Uint8Array.from(Object.values(declared), (one) =>
    Number(
      kind === 'signal' && one.type === 'float' && (one.interval ?? 0) < 1 && one.smooth !== false,
    ),
  );
}

/** Carries one bank of lanes into a patch's parameters. */
export class ParameterFeed {
  /** Set in a block in which they changed: see `BlockContext.ramp`. */
  ramp: Frames | undefined = undefined;
  private readonly glides: Uint8Array;
  private left = 0;

  constructor(
    private readonly parameters: ParameterSet,
    kind: 'gain' | 'signal',
  ) {
    this.glides = glidesOf(parameters.declared, kind);
  }

  /** The bank starts at `values[at]`, and `change` is 0, `MOVED` or `JUMPED`. */
  follow(values: Float64Array, at: number, change: number, time: BlockTime): void {
    const blocks = change === JUMPED && !time.first ? time.glide : 1;
    if (change !== 0) this.left = Math.max(this.left, blocks);
    this.ramp = this.left === 0 ? undefined : blocks * BLOCK_FRAMES;
    if (this.left === 0) return;
    const { numbers } = this.parameters;
    for (let i = 0; i < numbers.length; i++) {
      const gap = values[at + i] - numbers[i];
      const glides = this.glides[i] === 1 && this.left > 1 && Math.abs(gap) < Infinity;
      numbers[i] = glides ? numbers[i] + gap / this.left : values[at + i];
    }
    this.left--;
    this.parameters.update();
  }
}
