import type { Orientation } from '../sdk/index.js';
import { Bus, Wires, type Arena } from './arena.js';
import { BlockCall } from './block-call.js';
import { Group } from './commands.js';
import { Lanes } from './lanes.js';
import { ParameterFeed } from './parameter-feed.js';
import { Place } from './place.js';
import type { Built } from './stage.js';
import { Strips } from './strips.js';
import type { BlockTime } from './time.js';

interface Channel {
  readonly feed: ParameterFeed;
  readonly call: BlockCall;
  /** Puts what the block made back on the bus. */
  readonly back: Wires;
}

/** The strip patch and a level for each of the system's inputs or outputs. An unused one costs nothing. */
export class ChannelStrips {
  /** By `Group`. */
  readonly groups: readonly (Lanes | undefined)[];
  private readonly strips: Strips;
  private readonly lanes: Lanes;
  private readonly channels: readonly Channel[];
  private readonly scratch: Bus;
  private readonly busy: Uint8Array;

  /** `patches` has an instance for each channel. */
  constructor(
    arena: Arena,
    private readonly bus: Bus,
    patches: readonly Built<'signal'>[],
    listener: Orientation,
  ) {
    const scratch = (this.scratch = new Bus(arena, 1));
    const source = new Place(0);
    this.strips = new Strips(arena, bus.channels);
    this.lanes = new Lanes(bus.channels, [...(patches.at(0)?.parameters.numbers ?? [])], false);
    this.channels = patches.map(({ parameters, blocks: [block] }, c) => {
      const modulationOut = new Float32Array(block.modulationOutputs?.length ?? 0);
      return {
        feed: new ParameterFeed(parameters, 'signal'),
        call: new BlockCall(block, [bus.buffers[c]], scratch.buffers, {
          parameters,
          modulationOut,
          source,
          listener,
        }),
        back: new Wires(arena, [[scratch.address, bus.at(c)]]),
      };
    });
    this.busy = new Uint8Array(bus.channels).fill(1);
    this.groups = Object.assign([], {
      [Group.strips]: this.strips.lanes,
      [Group.stripPatch]: this.lanes,
    });
  }

  /** Returns whether any channel went through the patch. */
  process(time: BlockTime): boolean {
    const { busy, lanes } = this;
    const { changes } = lanes;
    let used = false;
    lanes.advance(time);
    for (let c = 0; c < busy.length; c++) {
      if ((busy[c] | changes[c]) === 0) continue;
      const { feed, call, back } = this.channels[c];
      feed.follow(lanes.values, c * lanes.width, changes[c], time);
      if (time.first) call.block.reset?.();
      changes[c] = 0;
      call.context.ramp = feed.ramp;
      this.scratch.clear();
      call.run();
      back.copy();
      busy[c] = feed.ramp !== undefined || call.block.transparent !== true ? 1 : 0;
      used = true;
    }
    this.strips.update(time);
    this.strips.apply(this.bus);
    return used;
  }
}
