import { BLOCK_FRAMES } from '../sdk/index.js';
import { SEQUENCE } from './command-queue.js';
import { Field, Op } from './commands.js';
import { FadeCurve } from './fade-curve.js';
import { between, type Modulation } from './modulation.js';
import type { BlockTime } from './time.js';

/** How a bank changed: along a fade or a modulator, or by a step that has to be smoothed. */
export const MOVED = 1;
export const JUMPED = 3;

enum Kind {
  still,
  modulated,
  /** Plus the fade's `Shape`. */
  fading,
}

/** A fade's record. A modulated lane keeps its modulation's straight piece there, with its slope as `to`. */
enum Fade {
  from = 0,
  to = 1,
  start = 2,
  end = 3,
  length = 4,
}

/** A modulation that was asked more seldom would never be optimised, and so would allocate. */
const LONGEST_PIECE = 64 * BLOCK_FRAMES;

/** What takes the commands of one group. */
export interface LaneGroup {
  apply(record: Float64Array, time: BlockTime, modulation?: Modulation): void;
}

/**
 * Banks of numbers that commands set, fade and modulate. A lane at rest costs nothing, and memory
 * that is never touched is never paged in, so a group can be as large as a full matrix.
 */
export class Lanes {
  /** As they stand at the end of the block. */
  readonly values: Float64Array;
  /** The banks that changed, and by bank, how. Their user calls `settle` when it has seen them. */
  readonly changed: Int32Array;
  changedCount = 0;
  readonly changes: Uint8Array;

  readonly width: number;
  private readonly kinds: Uint8Array;
  private readonly fades: Float64Array;
  private readonly sequences: Float64Array;
  private readonly moving: Int32Array;
  private readonly movingBanks: Int32Array;
  private readonly listed: Uint8Array;
  private movingCount = 0;
  private readonly curve = new FadeCurve();
  private readonly modulations: Modulation[] = [];
  /** By lane, its place in `modulations`, from 1. */
  private readonly modulationOf: Int32Array;

  constructor(
    readonly banks: number,
    private readonly defaults: readonly number[],
    /** False for a user that looks at every bank anyway, and clears `changes` itself. */
    private readonly listsChanged = true,
  ) {
    this.width = defaults.length;
    const count = banks * this.width;
    this.values = new Float64Array(count);
    if (defaults.some((value) => value !== 0)) {
      for (let bank = 0; bank < banks; bank++) this.values.set(defaults, bank * this.width);
    }
    this.changed = new Int32Array(banks);
    this.changes = new Uint8Array(banks);
    this.kinds = new Uint8Array(count);
    this.fades = new Float64Array(count * Fade.length);
    this.sequences = new Float64Array(count);
    this.moving = new Int32Array(count);
    this.movingBanks = new Int32Array(count);
    this.listed = new Uint8Array(count);
    this.modulationOf = new Int32Array(count);
  }

  /** Applies a `set` or a `fade`, or starts a modulation. */
  apply(record: Float64Array, time: BlockTime, modulation?: Modulation): void {
    const bank = record[Field.bank] | 0;
    const lane = (bank * this.width + record[Field.lane]) | 0;
    if (bank >= this.banks || record[Field.lane] >= this.width) return;
    // The host sends scheduled commands early. What it sent last is what its store holds, so wins.
    if (record[SEQUENCE] < this.sequences[lane]) return;
    this.sequences[lane] = record[SEQUENCE];

    if (modulation) {
      this.modulationOf[lane] ||= this.modulations.length + 1;
      this.modulations[this.modulationOf[lane] - 1] = modulation;
      this.fades[lane * Fade.length + Fade.end] = -Infinity;
      this.start(lane, Kind.modulated);
      this.touch(bank, JUMPED);
    } else if (record[Field.op] === Op.set) {
      const same = this.values[lane] === record[Field.to] && this.kinds[lane] === Kind.still;
      if (!same || time.first) this.touch(bank, JUMPED);
      this.values[lane] = record[Field.to];
      this.kinds[lane] = Kind.still;
    } else {
      for (let i = 0; i < Fade.length; i++)
        this.fades[lane * Fade.length + i] = record[Field.from + i];
      this.start(lane, Kind.fading + (record[Field.shape] | 0));
      // One that arrives late has to catch up.
      if (record[Field.start] < time.frame) this.touch(bank, JUMPED);
    }
  }

  /** Puts a bank back to its defaults. */
  reset(bank: number): void {
    const { width } = this;
    this.values.set(this.defaults, bank * width);
    this.kinds.fill(Kind.still, bank * width, (bank + 1) * width);
    this.touch(bank, JUMPED);
  }

  /** Stops any fade or modulation, for a caller that writes `values` itself. */
  hold(lane: number): void {
    this.kinds[lane] = Kind.still;
  }

  advance(time: BlockTime): void {
    const { moving, movingBanks, movingCount, kinds, values, fades } = this;
    const end = time.frame + BLOCK_FRAMES;
    let kept = 0;
    for (let i = 0; i < movingCount; i++) {
      const lane = moving[i];
      const bank = movingBanks[i];
      const kind = kinds[lane];
      if (kind === Kind.still) {
        this.listed[lane] = 0;
        continue;
      }
      if (kept++ < i) {
        moving[kept - 1] = lane;
        movingBanks[kept - 1] = bank;
      }
      const at = lane * Fade.length;
      const before = values[lane];
      let value: number;
      let change = MOVED;
      if (kind === Kind.fading) {
        const share =
          (end - fades[at + Fade.start]) / (fades[at + Fade.end] - fades[at + Fade.start]);
        value = between(fades[at + Fade.from], fades[at + Fade.to], share);
        if (share >= 1) kinds[lane] = Kind.still;
      } else if (kind !== Kind.modulated) {
        this.followCurve(lane, time);
        value = this.curve.value;
      } else if (end < fades[at + Fade.end]) {
        value = fades[at + Fade.from] + fades[at + Fade.to] * (end - fades[at + Fade.start]);
      } else {
        if (this.modulate(lane, time)) change = JUMPED;
        value = fades[at + Fade.from];
      }
      values[lane] = value;
      if (value !== before) this.touch(bank, change);
    }
    this.movingCount = kept;
  }

  touch(bank: number, change: number): void {
    if (this.listsChanged && this.changes[bank] === 0) this.changed[this.changedCount++] = bank;
    this.changes[bank] |= change;
  }

  settle(): void {
    for (let i = 0; i < this.changedCount; i++) this.changes[this.changed[i]] = 0;
    this.changedCount = 0;
  }

  private followCurve(lane: number, time: BlockTime): void {
    const { curve, fades } = this;
    const at = lane * Fade.length;
    const start = fades[at + Fade.start];
    curve.shape = this.kinds[lane] - Kind.fading;
    curve.from = fades[at + Fade.from];
    curve.to = fades[at + Fade.to];
    curve.share = (time.frame + BLOCK_FRAMES - start) / (fades[at + Fade.end] - start);
    curve.evaluate();
    if (curve.share >= 1) this.kinds[lane] = Kind.still;
  }

  /** Returns whether the lane jumped. */
  private modulate(lane: number, time: BlockTime): boolean {
    const { fades } = this;
    const modulation = this.modulations[this.modulationOf[lane] - 1];
    const at = lane * Fade.length;
    // A jump is told from the block before, which a straight piece has passed over.
    if (modulation.straight > 0) {
      modulation.frame = time.frame;
      modulation.evaluate();
    }
    fades[at + Fade.start] = modulation.frame = time.frame + BLOCK_FRAMES;
    modulation.evaluate();
    fades[at + Fade.from] = modulation.value;
    fades[at + Fade.to] = modulation.slope;
    // A frame early, so that rounding never carries a piece past its corner.
    fades[at + Fade.end] = modulation.frame + Math.min(modulation.straight - 1, LONGEST_PIECE);
    return modulation.jumped;
  }

  private start(lane: number, kind: number): void {
    this.kinds[lane] = kind;
    if (this.listed[lane] === 1) return;
    this.movingBanks[this.movingCount] = lane / this.width;
    this.moving[this.movingCount++] = lane;
    this.listed[lane] = 1;
  }
}
