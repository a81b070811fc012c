import type { Arena, Bus, Kernels } from './arena.js';
import { ChainFlag, RELEASED, type ChainMemory } from './chain-memory.js';
import type { Ramp } from './sum.js';
import type { BlockTime } from './time.js';

/** A chain's share of its project's sound, as `Handover` has planned it. */
export class Share {
  /** For the links that the graph has marked. */
  readonly ramp: Ramp;
  /** Another chain has taken over, and no more sound will come in. */
  released = false;
  /** The share is taken at the very end, so nothing rings out. */
  byOutput = false;
  private readonly kernels: Kernels;
  private readonly outer: Ramp;
  private readonly address: number;

  constructor(
    arena: Arena,
    private readonly memory: ChainMemory,
  ) {
    this.kernels = arena.kernels;
    this.ramp = arena.floats(2);
    this.outer = arena.floats(2);
    this.address = this.outer.byteOffset;
  }

  update(time: BlockTime): void {
    const { ramp, outer, memory } = this;
    const { shares } = memory;
    const before = shares[(time.block - 1) & (shares.length - 1)];
    const now = shares[time.block & (shares.length - 1)];
    this.released = before === RELEASED && now === RELEASED;
    this.byOutput = Atomics.load(memory.flags, ChainFlag.byOutput) !== 0;
    const taken = this.byOutput ? outer : ramp;
    const whole = this.byOutput ? ramp : outer;
    taken[0] = Math.max(before, 0);
    taken[1] = Math.max(now, 0);
    whole[0] = whole[1] = 1;
  }

  /** For the last `blocks` of a tail that will not end by itself, of which `left` remain. */
  fadeOut(left: number, blocks: number): void {
    this.outer[0] = (left + 1) / blocks;
    this.outer[1] = left / blocks;
  }

  applyTo(output: Bus): void {
    if (this.outer[0] !== 1 || this.outer[1] !== 1)
      this.kernels.scale(output.address, output.channels, this.address);
  }
}
