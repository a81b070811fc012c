import type { EngineFormat } from '../graph/chain-spec.js';
import { BLOCK_FRAMES, dbToGain, LIMITS, type Seconds } from '../sdk/index.js';
import { Bus, type Arena, type Kernels } from './arena.js';
import { EarlySends } from './early-inputs.js';
import type { Lanes } from './lanes.js';
import type { BlockRing } from './shared-memory.js';
import { SparseCrosspoints } from './sparse-crosspoints.js';
import type { Ramp } from './sum.js';
import type { BlockTime } from './time.js';

const RELEASE: Seconds = 0.1;

/**
 * What the operator listens to. It joins the outputs after the show's limiter, whose one gain would
 * otherwise let a loud solo turn the house down, and so it has a limiter of its own.
 */
export class ListenBuses {
  readonly fromInputs: EarlySends;
  readonly fromOutputs: SparseCrosspoints;
  readonly toOutputs: SparseCrosspoints;
  private readonly kernels: Kernels;
  private readonly bus: Bus;
  /** The block before, as the show's limiter is one block late too. */
  private readonly held: Bus;
  private readonly scratch: Bus;
  private readonly reached: Uint8Array;
  private readonly gain: Ramp;
  private readonly peak: Float32Array;
  private readonly recovery: number;
  /** The most gain that the held block can take. */
  private room = NaN;
  private ceiling = NaN;

  /** `limiter` holds the ceiling in dB, at `lane`. */
  constructor(
    arena: Arena,
    { inputs, outputs, sampleRate }: EngineFormat,
    private readonly limiter: { readonly lanes: Lanes; readonly lane: number },
  ) {
    const { listenBuses } = LIMITS;
    this.kernels = arena.kernels;
    this.fromInputs = new EarlySends(arena, inputs, listenBuses);
    this.fromOutputs = new SparseCrosspoints(arena, outputs, listenBuses);
    this.toOutputs = new SparseCrosspoints(arena, listenBuses, outputs);
    this.bus = new Bus(arena, listenBuses);
    this.held = new Bus(arena, listenBuses);
    this.scratch = new Bus(arena, listenBuses);
    this.reached = new Uint8Array(outputs);
    this.gain = arena.floats(2).fill(1);
    this.peak = arena.floats(1);
    this.recovery = BLOCK_FRAMES / (RELEASE * sampleRate);
    this.room = 1;
  }

  /** Until a bus leads to an output, none of the rest need be called. */
  get inUse(): boolean {
    return this.toOutputs.count > 0;
  }

  /** `gain` is the address of a ramp. */
  addChain(ring: BlockRing, time: BlockTime, gain: number): void {
    if (!ring.holds(time.block)) return;
    ring.read(time.block, this.scratch.bytes);
    this.kernels.addScaled(this.scratch.address, this.bus.address, this.bus.channels, gain);
  }

  addStrips(earlyInputs: BlockRing, outputs: Bus, time: BlockTime): void {
    this.fromInputs.read(earlyInputs, time);
    this.fromInputs.addTo(this.bus, time);
    this.fromOutputs.add(time, outputs.buffers, this.bus.buffers);
  }

  /** Ends the block. */
  playInto(outputs: Bus, time: BlockTime): void {
    const { bus, held, reached } = this;
    bus.sanitize();
    this.limit();
    reached.fill(0);
    this.toOutputs.add(time, held.buffers, outputs.buffers, undefined, reached);
    for (let c = 0; c < reached.length; c++) if (reached[c] === 1) this.clip(outputs.buffers[c]);
    held.samples.set(bus.samples);
    bus.clear();
  }

  /** Both ends of the ramp suit the held block, so every sample between them does. */
  private limit(): void {
    const { bus, held, gain, peak, kernels } = this;
    this.ceiling = dbToGain(this.limiter.lanes.values[this.limiter.lane] || 0);
    peak[0] = 0;
    kernels.peak(bus.address, bus.channels, peak.byteOffset);
    const room = peak[0] > this.ceiling ? this.ceiling / peak[0] : 1;
    gain[0] = gain[1];
    gain[1] = Math.min(gain[0] + (1 - gain[0]) * this.recovery, this.room, room);
    this.room = room;
    kernels.scale(held.address, held.channels, gain.byteOffset);
  }

  /** For an output that carries both buses, or the house too. */
  private clip(output: Float32Array): void {
    const { ceiling } = this;
    for (let i = 0; i < BLOCK_FRAMES; i++)
      output[i] = output[i] > ceiling ? ceiling : output[i] < -ceiling ? -ceiling : output[i];
  }
}
