import { BLOCK_FRAMES } from '../sdk/index.js';
import { Bus, type Arena, type Kernels } from './arena.js';
import { BlockStage } from './block-stage.js';
import { ChainMixer } from './chain-mixer.js';
import { ChannelStrips } from './channel-strips.js';
import type { CommandReader } from './command-queue.js';
import { Group } from './commands.js';
import type { Handover } from './handover.js';
import type { LaneGroup } from './lanes.js';
import { ListenBuses } from './listen-buses.js';
import { Meters } from './meters.js';
import { Listener } from './stage.js';
import { Strips } from './strips.js';
import { SystemFlag, SystemNumber, type SystemMemory } from './system-memory.js';
import {
  applyDue,
  type MotionPayload,
  type SystemPatches,
  type SystemSetup,
} from './system-stage.js';
import { TestSignal } from './test-signal.js';
import { BlockTime } from './time.js';

/** How many channels the device or the file gets. */
export function hardwareOutputs(outputMap: readonly number[], headphones: boolean): number {
  return headphones ? 2 : Math.max(...outputMap);
}

/**
 * From the chains, through the output strips, the master, the limiter and the Outputs map, to
 * interleaved samples. Because the limiter looks ahead, they are one block late.
 */
export class OutputStage {
  readonly time: BlockTime;
  readonly channels: number;
  readonly chains: ChainMixer;
  private readonly kernels: Kernels;
  private readonly bus: Bus;
  private readonly test: TestSignal;
  private readonly strips: ChannelStrips;
  private readonly master: Strips;
  private readonly meters: Meters;
  private readonly listener = new Listener();
  private readonly monitor: BlockStage | undefined;
  private readonly limited: Bus;
  private readonly limiter: BlockStage;
  /** Which of its modulation outputs is its gain. */
  private readonly limiterGain: number;
  private readonly table: number;
  private readonly frames: Float32Array;
  private readonly framesAddress: number;
  private readonly groups: (LaneGroup | undefined)[];
  private readonly listen: ListenBuses;

  constructor(
    arena: Arena,
    setup: SystemSetup,
    private readonly memory: SystemMemory,
    readonly commands: CommandReader<MotionPayload>,
    { outputStrips, limiter, monitor }: SystemPatches,
    handover: Handover,
  ) {
    const { format, outputMap } = setup;
    const time = (this.time = new BlockTime(format));
    this.kernels = arena.kernels;
    const bus = (this.bus = new Bus(arena, format.outputs));
    this.test = new TestSignal(arena, bus, time);
    this.meters = new Meters(arena, memory.outputMeters, time);
    this.strips = new ChannelStrips(arena, bus, outputStrips, this.listener, this.meters);
    this.master = new Strips(arena, 1);
    this.monitor = monitor && new BlockStage(arena, monitor, bus.buffers, this.listener);
    this.limited = this.monitor?.output ?? bus;
    this.limiter = new BlockStage(arena, limiter, this.limited.buffers, this.listener);
    this.limiterGain =
      limiter.blocks[0].modulationOutputs?.findIndex(({ name }) => name === 'gain') ?? -1;
    const listen = (this.listen = new ListenBuses(arena, format, {
      lanes: this.limiter.lanes,
      lane: limiter.parameters.ids.indexOf('ceiling'),
    }));
    this.chains = new ChainMixer(arena, bus, handover, listen);
    this.channels = hardwareOutputs(outputMap, monitor !== undefined);
    const table = new Array<number>(this.channels).fill(new Bus(arena, 1).address);
    (monitor ? [1, 2] : outputMap).forEach(
      (channel, c) => (table[channel - 1] = this.limiter.output.at(c)),
    );
    this.table = arena.table(table);
    this.frames = arena.floats(this.channels * BLOCK_FRAMES);
    this.framesAddress = this.frames.byteOffset;
    this.groups = Object.assign([...this.strips.groups], {
      [Group.master]: this.master.lanes,
      [Group.listener]: this.listener.lanes,
      [Group.test]: this.test.lanes,
      [Group.limiter]: this.limiter.lanes,
      [Group.listenInputs]: listen.fromInputs.levels,
      [Group.listenStrips]: listen.fromOutputs,
      // Headphones have none of the outputs.
      [Group.listenOutputs]: monitor ? undefined : listen.toOutputs,
    });
    memory.numbers[SystemNumber.limiterGain] = 1;
  }

  process(interleaved: Float32Array, blocks: number): void {
    const { bus, time, commands, limiter, listen, memory } = this;
    commands.pull();
    for (let block = 0; block < blocks; block++, time.step()) {
      applyDue(commands, this.groups, time);
      this.chains.process(time);
      this.test.process(time);
      const filtered = this.strips.process(time);
      this.strips.level(time);
      if (listen.inUse) listen.addStrips(memory.earlyInputs, bus, time);
      this.master.update(time);
      this.master.applyToAll(bus);
      this.meters.measure(bus);
      this.meters.tick();
      this.listener.update(time);
      this.monitor?.process();
      // The chains' samples are finite, and no gain can make them otherwise; a filter might.
      if (filtered || this.monitor) this.limited.sanitize();
      limiter.updateParameters(time);
      limiter.process();
      if (listen.inUse) listen.playInto(limiter.output, time);
      this.kernels.interleave(this.table, this.channels, this.framesAddress);
      // What leaves the limiter is the block before.
      memory.signals.addTo(this.frames, this.channels, (time.block - 1) | 0);
      interleaved.set(this.frames, block * this.frames.length);
    }
    memory.numbers[SystemNumber.limiterGain] = limiter.modulationOut[this.limiterGain] ?? 1;
    Atomics.store(memory.flags, SystemFlag.mixed, time.block);
  }
}
