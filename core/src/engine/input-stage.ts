import { BLOCK_FRAMES } from '../sdk/index.js';
import { Bus, type Arena } from './arena.js';
import { ChannelStrips } from './channel-strips.js';
import type { CommandReader } from './command-queue.js';
import { Group } from './commands.js';
import { EarlyTap } from './early-inputs.js';
import type { Handover, MixPayload } from './handover.js';
import type { LaneGroup } from './lanes.js';
import { Meters } from './meters.js';
import { Listener } from './stage.js';
import type { SystemMemory } from './system-memory.js';
import {
  applyDue,
  type MotionPayload,
  type SystemPatches,
  type SystemSetup,
} from './system-stage.js';
import { BlockTime } from './time.js';

/** From hardware inputs, through the Inputs map and the input strips, to every chain. */
export class InputStage {
  readonly time: BlockTime;
  private readonly bus: Bus;
  private readonly strips: ChannelStrips;
  private readonly meters: Meters;
  private readonly map: Int32Array;
  private readonly tap: EarlyTap;
  private readonly groups: (LaneGroup | undefined)[];

  constructor(
    arena: Arena,
    setup: SystemSetup,
    private readonly memory: SystemMemory,
    readonly commands: CommandReader<MotionPayload | MixPayload>,
    patches: SystemPatches,
    private readonly handover: Handover,
  ) {
    this.time = new BlockTime(setup.format);
    this.bus = new Bus(arena, setup.format.inputs);
    this.meters = new Meters(arena, memory.inputMeters, this.time);
    this.strips = new ChannelStrips(
      arena,
      this.bus,
      patches.inputStrips,
      new Listener(),
      this.meters,
    );
    this.map = Int32Array.from(setup.inputMap);
    this.tap = new EarlyTap(memory.earlyInputs);
    this.groups = Object.assign([...this.strips.groups], { [Group.earlyTap]: this.tap });
  }

  /** Takes `blocks` blocks of `channels` interleaved channels. Those it lacks are silent. */
  process(interleaved: Float32Array, channels: number, blocks: number): void {
    const { bus, map, time, commands } = this;
    commands.pull();
    for (let block = 0; block < blocks; block++, time.step()) {
      applyDue(commands, this.groups, time, this.handover);
      this.handover.plan(time);
      if (map.length === 0) continue;
      for (let c = 0; c < map.length; c++) {
        const buffer = bus.buffers[c];
        const start = block * BLOCK_FRAMES * channels + map[c] - 1;
        if (map[c] > channels) buffer.fill(0);
        else for (let i = 0; i < BLOCK_FRAMES; i++) buffer[i] = interleaved[start + i * channels];
      }
      bus.sanitize();
      this.strips.process(time);
      this.tap.take(bus, time);
      this.strips.level(time);
      this.meters.measure(bus);
      this.meters.tick();
      this.memory.inputs.write(time.block, bus.bytes);
    }
  }
}
