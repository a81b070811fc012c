import { dbToGain } from '../sdk/index.js';
import type { Arena, Channels, Kernels } from './arena.js';
import { Field } from './commands.js';
import { JUMPED, Lanes, type LaneGroup } from './lanes.js';
import type { Modulation } from './modulation.js';
import type { Ramp } from './sum.js';
import type { BlockTime } from './time.js';

/** So many can sound at once. */
const MOST_IN_USE = 4096;
/** -200 dB and below is silence, so that no product is denormal. */
const SMALLEST_GAIN = 1e-10;

/**
 * Levels from some channels to others, of which a show uses few or none: a command's bank is where
 * from, and its lane where to. Each takes a slot when it is first set, and costs nothing before.
 */
export class SparseCrosspoints implements LaneGroup {
  /** How many slots have been taken. */
  count = 0;
  private readonly kernels: Kernels;
  /** A bank of one lane for each slot. */
  private readonly levels: Lanes;
  /** By slot. */
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly gains: Float32Array;
  private readonly blocksLeft: Int32Array;
  private readonly ramp: Ramp;
  private readonly rampAddress: number;

  constructor(
    arena: Arena,
    private readonly inputs: number,
    private readonly outputs: number,
  ) {
    const slots = Math.min(inputs * outputs, MOST_IN_USE);
    this.kernels = arena.kernels;
    this.levels = new Lanes(slots, [0], false);
    this.from = new Int32Array(slots);
    this.to = new Int32Array(slots);
    this.blocksLeft = new Int32Array(slots);
    this.gains = new Float32Array(slots);
    this.ramp = arena.floats(2);
    this.rampAddress = this.ramp.byteOffset;
  }

  apply(record: Float64Array, time: BlockTime, modulation?: Modulation): void {
    const slot = this.slotFor(record[Field.bank] | 0, record[Field.lane] | 0);
    if (slot < 0) return;
    record[Field.bank] = slot;
    record[Field.lane] = 0;
    this.levels.apply(record, time, modulation);
  }

  /** For an input that has been silent, and is now another's. */
  forget(input: number): void {
    for (let slot = 0; slot < this.count; slot++) if (this.from[slot] === input) this.close(slot);
  }

  /** Silences the outputs that it may have added to. */
  clear(outputs: Channels): void {
    for (let slot = 0; slot < this.count; slot++) outputs[this.to[slot]].fill(0);
  }

  /** `share` scales all that it adds, and `heard` is set for the outputs that it adds to. */
  add(
    time: BlockTime,
    inputs: Channels,
    outputs: Channels,
    share?: Ramp,
    heard?: Uint8Array,
  ): void {
    if (this.count === 0) return;
    const { ramp, from, to } = this;
    this.levels.advance(time);
    for (let slot = 0; slot < this.count; slot++) {
      this.glide(slot, time);
      if (share) {
        ramp[0] *= share[0];
        ramp[1] *= share[1];
      }
      if (ramp[0] === 0 && ramp[1] === 0) continue;
      const output = outputs[to[slot]].byteOffset;
      this.kernels.addScaled(inputs[from[slot]].byteOffset, output, 1, this.rampAddress);
      if (heard) heard[to[slot]] = 1;
    }
  }

  /** Moves a slot's gain on by a block, and leaves its way in `ramp`. */
  private glide(slot: number, time: BlockTime): void {
    const { gains, blocksLeft, ramp } = this;
    const { changes, values } = this.levels;
    if (changes[slot] === JUMPED && !time.first) blocksLeft[slot] = time.glide;
    if (changes[slot] !== 0 && blocksLeft[slot] === 0) blocksLeft[slot] = 1;
    changes[slot] = 0;
    ramp[0] = gains[slot];
    if (blocksLeft[slot] > 0) {
      const left = blocksLeft[slot]--;
      ramp[1] = dbToGain(values[slot]);
      if (ramp[1] < SMALLEST_GAIN) ramp[1] = 0;
      gains[slot] = left > 1 ? ramp[0] + (ramp[1] - ramp[0]) / left : ramp[1];
      if (time.first) ramp[0] = gains[slot];
    }
    ramp[1] = gains[slot];
  }

  /** Its own, or a new one, or one that has fallen silent; -1 if there is none. */
  private slotFor(from: number, to: number): number {
    const { levels, gains, count } = this;
    if (from >= this.inputs || to >= this.outputs) return -1;
    let free = count < gains.length ? count : -1;
    for (let slot = 0; slot < count; slot++) {
      if (this.from[slot] === from && this.to[slot] === to) return slot;
      if (free < 0 && gains[slot] === 0 && levels.values[slot] === -Infinity) free = slot;
    }
    if (free < 0) return -1;
    if (free === count) this.count++;
    this.from[free] = from;
    this.to[free] = to;
    this.close(free);
    return free;
  }

  private close(slot: number): void {
    this.levels.hold(slot);
    this.levels.values[slot] = -Infinity;
    this.gains[slot] = 0;
  }
}
