import { dbToGain } from '../sdk/index.js';
import type { Arena, Bus, Kernels } from './arena.js';
import { StripLane } from './commands.js';
import { JUMPED, Lanes } from './lanes.js';
import type { BlockTime } from './time.js';

/** +120 dB: no sum of levels can make a sample overflow. */
const LARGEST_GAIN = 1e6;
/** -200 dB and below is silence, so that no product is denormal. */
const SMALLEST_GAIN = 1e-10;

/** Turns the level lanes of some channels into gains that never step. */
export class Strips {
  readonly lanes: Lanes;
  /** For each strip, its gain at the start of the block and at the end. */
  readonly gains: Float32Array;
  /** True until some strip is set to a gain other than 1. */
  untouched = true;
  /** By strip, whether one of its mutes is on. */
  readonly muted: Uint8Array;
  /** By strip: it takes its next gain at once. */
  private readonly fresh: Uint8Array;
  private readonly address: number;
  private readonly kernels: Kernels;
  private readonly targets: Float32Array;
  /** Blocks until a strip has arrived, and then one more to bring its start up to its end. */
  private readonly left: Int32Array;
  private busy = 0;

  constructor(arena: Arena, count: number) {
    this.lanes = new Lanes(count, new Array<number>(StripLane.length).fill(0));
    this.kernels = arena.kernels;
    this.gains = arena.floats(2 * count).fill(1);
    this.address = this.gains.byteOffset;
    this.targets = new Float32Array(count).fill(1);
    this.muted = new Uint8Array(count);
    this.fresh = new Uint8Array(count);
    this.left = new Int32Array(count);
  }

  update(time: BlockTime): void {
    const { lanes, gains, targets, left } = this;
    lanes.advance(time);
    for (let i = 0; i < lanes.changedCount; i++) {
      const strip = lanes.changed[i];
      this.aim(strip);
      if (targets[strip] !== 1) this.untouched = false;
      const atOnce = time.first || this.fresh[strip] === 1;
      this.fresh[strip] = 0;
      if (atOnce) gains[2 * strip + 1] = targets[strip];
      const blocks = lanes.changes[strip] === JUMPED && !atOnce ? time.glide : 1;
      left[strip] = Math.max(left[strip], blocks + 1);
      this.busy = Math.max(this.busy, left[strip]);
    }
    lanes.settle();
    if (this.busy === 0) return;
    this.busy--;
    for (let strip = 0; strip < left.length; strip++) {
      if (left[strip] === 0) continue;
      const from = gains[2 * strip + 1];
      const blocks = --left[strip];
      gains[2 * strip] = from;
      gains[2 * strip + 1] = blocks > 1 ? from + (targets[strip] - from) / blocks : targets[strip];
    }
  }

  /** For a new source: what it is set to in this block is where it starts. */
  seat(strip: number): void {
    this.lanes.reset(strip);
    this.snap(strip);
  }

  /** For a channel that has been silent: a jump in this block is taken at once. */
  snap(strip: number): void {
    this.fresh[strip] = 1;
    this.lanes.touch(strip, JUMPED);
  }

  isSilent(strip: number): boolean {
    return this.gains[2 * strip] === 0 && this.gains[2 * strip + 1] === 0;
  }

  /** Each strip acts on its own channel. */
  apply(bus: Bus): void {
    if (!this.untouched) this.kernels.ramp(bus.address, bus.channels, this.address);
  }

  /** The same, and clears `audible` for the channels that it silences. */
  applyAndMark(bus: Bus, audible: Uint8Array): void {
    if (this.untouched) return;
    this.apply(bus);
    for (let c = 0; c < bus.channels; c++) if (this.isSilent(c)) audible[c] = 0;
  }

  /** One strip acts on every channel. */
  applyOne(strip: number, bus: Bus): void {
    if (!this.untouched) this.kernels.scale(bus.address, bus.channels, this.address + 8 * strip);
  }

  /** The first strip acts on every channel. */
  applyToAll(bus: Bus): void {
    this.kernels.scale(bus.address, bus.channels, this.address);
  }

  private aim(strip: number): void {
    const { values, width } = this.lanes;
    const at = strip * width;
    let level = 0;
    for (let lane = 0; lane < StripLane.mute; lane++) level += values[at + lane];
    let off = 0;
    for (let lane = StripLane.mute; lane < StripLane.invert; lane++) off += values[at + lane];
    let inverts = 0;
    for (let lane = StripLane.invert; lane < width; lane++) inverts += values[at + lane];
    this.muted[strip] = off > 0 ? 1 : 0;
    const gain = off > 0 ? 0 : Math.min(dbToGain(level), LARGEST_GAIN);
    const inverted = (inverts & 1) === 1;
    this.targets[strip] = gain > SMALLEST_GAIN ? (inverted ? -gain : gain) : 0;
  }
}
