import type { Orientation } from '../sdk/index.js';
import { Bus, Wires, type Arena } from './arena.js';
import { BlockCall } from './block-call.js';
import { Group } from './commands.js';
import { Lanes } from './lanes.js';
import { REDUCTION, type Meters } from './meters.js';
import { ParameterFeed } from './parameter-feed.js';
import { Place } from './place.js';
import type { Built } from './stage.js';
import { Strips } from './strips.js';
import type { BlockTime } from './time.js';

interface Channel {
  readonly feed: ParameterFeed;
  readonly call: BlockCall;
  readonly output: Bus;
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
  private readonly busy: Uint8Array;
  private readonly ran: Uint8Array;
  /** Which of the patch's modulation outputs is `REDUCTION`; -1 for none. */
  private readonly reduction: number;

  /** `patches` has an instance for each channel. `meters` has two: the second half is their reductions. */
  constructor(
    arena: Arena,
    private readonly bus: Bus,
    patches: readonly Built<'signal'>[],
    listener: Orientation,
    private readonly meters: Meters,
  ) {
    const source = new Place(0);
    this.strips = new Strips(arena, bus.channels);
    this.lanes = new Lanes(bus.channels, [...(patches.at(0)?.parameters.numbers ?? [])], false);
    this.channels = patches.map(({ parameters, blocks: [block] }, c) => {
      const output = new Bus(arena, 1);
      const modulationOut = new Float32Array(block.modulationOutputs?.length ?? 0);
      return {
        feed: new ParameterFeed(parameters, 'signal'),
        call: new BlockCall(block, [bus.buffers[c]], output.buffers, {
          parameters,
          modulationOut,
          source,
          listener,
          sidechain: bus.buffers,
        }),
        output,
        back: new Wires(arena, [[output.address, bus.at(c)]]),
      };
    });
    this.busy = new Uint8Array(bus.channels).fill(1);
    this.ran = new Uint8Array(bus.channels);
    const outputs = patches.at(0)?.blocks[0].modulationOutputs ?? [];
    this.reduction = outputs.findIndex(({ name }) => name === REDUCTION);
    this.groups = Object.assign([], {
      [Group.strips]: this.strips.lanes,
      [Group.stripPatch]: this.lanes,
    });
  }

  /** Returns whether any channel went through the patch. */
  process(time: BlockTime): boolean {
    const { busy, ran, lanes, reduction } = this;
    const { changes } = lanes;
    let used = false;
    lanes.advance(time);
    for (let c = 0; c < busy.length; c++) {
      ran[c] = busy[c] | changes[c];
      if (ran[c] === 0) continue;
      const { feed, call, output } = this.channels[c];
      feed.follow(lanes.values, c * lanes.width, changes[c], time);
      if (time.first) call.block.reset?.();
      changes[c] = 0;
      call.context.ramp = feed.ramp;
      output.clear();
      call.run();
      if (reduction >= 0) this.meters.note(busy.length + c, call.context.modulationOut, reduction);
      busy[c] = feed.ramp !== undefined || call.block.transparent !== true ? 1 : 0;
      used = true;
    }
    // Only now, so that the side-chain holds every channel as it arrived.
    for (let c = 0; used && c < ran.length; c++) if (ran[c] !== 0) this.channels[c].back.copy();
    return used;
  }

  /** The faders, which follow the patch. */
  level(time: BlockTime): void {
    this.strips.update(time);
    this.strips.apply(this.bus);
  }
}
