import { BLOCK_FRAMES, type Frames } from 'periphon/sdk';
import type { Kernels, Memory } from './kernels.js';

export interface Tap {
  readonly line: number;
  readonly delay: Frames;
  readonly sign: 1 | -1;
}

/** Delay lines that are written together, a block at a time. */
export class Lines {
  readonly size: Frames;
  /** Where this block starts in each. */
  head: Frames = 0;
  private readonly kernels: Kernels;
  private readonly samples: Float32Array;
  /** Each has room for a block before its ring, and for two after it. */
  private readonly stride: Frames;
  private readonly address: number;

  constructor(
    memory: Memory,
    private readonly count: number,
    taps: readonly Tap[],
  ) {
    const longest = taps.reduce((most, { delay }) => Math.max(most, delay), 0);
    this.kernels = memory.kernels;
    this.size = (Math.ceil(longest / BLOCK_FRAMES) + 2) * BLOCK_FRAMES;
    this.stride = this.size + 3 * BLOCK_FRAMES;
    this.samples = memory.floats(count * this.stride);
    this.address = this.addressOf(0);
  }

  addressOf(line: number): number {
    return this.samples.byteOffset + 4 * (line * this.stride + BLOCK_FRAMES);
  }

  clear(): void {
    this.samples.fill(0);
  }

  write(rows: number): void {
    const { address, count, stride, head, size } = this;
    this.kernels.write(rows, address, count, 4 * stride, 4 * head, 4 * size);
  }

  advance(frames: Frames): void {
    this.head = (this.head + frames) % this.size;
  }
}

/** Places at which lines are read. Each has a gain, which ramps to its target in the next block. */
export class Taps {
  readonly delays: Int32Array;
  readonly targets: Float32Array;
  private readonly kernels: Kernels;
  private readonly gains: Float32Array;
  private readonly table: number;

  /** Each row gets `perRow` of the taps, in order. */
  constructor(
    memory: Memory,
    private readonly lines: Lines,
    taps: readonly Tap[],
    private readonly perRow = 1,
  ) {
    const { length } = taps;
    const ints = memory.ints(5 * length);
    const floats = new Float32Array(ints.buffer, ints.byteOffset, ints.length);
    ints.set([...taps.map(({ line }) => lines.addressOf(line)), ...taps.map(({ delay }) => delay)]);
    floats.set(
      taps.map(({ sign }) => sign),
      2 * length,
    );
    this.kernels = memory.kernels;
    this.table = ints.byteOffset;
    this.delays = ints.subarray(length, 2 * length);
    this.gains = floats.subarray(3 * length, 4 * length);
    this.targets = floats.subarray(4 * length);
  }

  snap(): void {
    this.gains.set(this.targets);
  }

  addTo(rows: number): void {
    const { table, delays, perRow, lines } = this;
    this.kernels.addTaps(table, delays.length, perRow, rows, 4 * lines.head, 4 * lines.size);
  }
}
