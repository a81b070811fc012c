import { BLOCK_FRAMES, Delay, type Frames } from '../sdk/index.js';
import { Bus, type Arena, type Channels } from './arena.js';
import { ChainFlag } from './chain-memory.js';
import type { Stage } from './stage.js';
import type { Tails } from './tails.js';
import type { BlockTime } from './time.js';

export class NotFiniteError extends Error {
  constructor(message = 'made samples that are NaN or infinite') {
    super(message);
  }
}

/** One piece of a block's work. */
export interface Step {
  process(time: BlockTime): void;
}

/** Runs a patch, so that whatever goes wrong meanwhile is put down to it. */
export class PatchStep implements Step {
  /** Whether it has ever given gains that were not finite. */
  badGains = false;

  constructor(
    readonly stage: Stage,
    readonly index: number,
    private readonly flags: Int32Array,
    /** Set for an insert that rings. */
    private readonly tails?: Tails,
  ) {}

  blame(): void {
    this.flags[ChainFlag.blame] = this.index + 1;
  }

  process(time: BlockTime): void {
    const { stage } = this;
    this.blame();
    if (!stage.process(time)) this.badGains = true;
    // Found here, before a delay further on could hide where it came from.
    if (stage.built.kind === 'signal' && stage.output.sanitize()) throw new NotFiniteError();
    this.tails?.apply(this.index, stage);
    this.flags[ChainFlag.blame] = 0;
  }
}

/** Makes some channels wait for a parallel path. */
export class DelayStep implements Step {
  readonly output: Bus;
  private readonly delays: readonly Delay[];

  constructor(
    arena: Arena,
    private readonly inputs: Channels,
    frames: Frames,
  ) {
    this.output = new Bus(arena, inputs.length);
    this.delays = inputs.map(() => new Delay(frames));
  }

  process(): void {
    const { delays, inputs, output } = this;
    for (let c = 0; c < delays.length; c++)
      delays[c].process(inputs[c], output.buffers[c], BLOCK_FRAMES);
  }
}
