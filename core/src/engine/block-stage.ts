import type { Orientation } from '../sdk/index.js';
import type { Arena, Channels } from './arena.js';
import { BlockCall } from './block-call.js';
import type { Glide } from './glide.js';
import { Place } from './place.js';
import { Stage, type Built } from './stage.js';

/** A signal block on some channels: a transform, an insert, or one of the host's duties. */
export class BlockStage extends Stage {
  private readonly calls: readonly BlockCall[];

  /** `glide` is the source that it is on, if any. */
  constructor(
    arena: Arena,
    built: Built<'signal'>,
    inputs: Channels,
    listener: Orientation,
    sidechain?: Channels,
    private readonly glide?: Glide,
  ) {
    super(arena, built, inputs);
    const { modulationOut, output } = this;
    const source = glide?.place ?? new Place(0);
    const setting = { parameters: built.parameters, modulationOut, source, listener, sidechain };
    const part = (all: Channels, c: number): Channels => (built.parallel ? [all[c]] : all);
    this.calls = built.blocks.map(
      (block, c) => new BlockCall(block, part(inputs, c), part(output.buffers, c), setting),
    );
  }

  process(): boolean {
    const { calls, feed, glide } = this;
    this.output.clear();
    for (let i = 0; i < calls.length; i++) {
      const call = calls[i];
      call.context.ramp = feed.ramp;
      call.context.jump = glide?.jump;
      if (glide) call.context.destination = glide.destination;
      call.run();
    }
    return true;
  }
}
