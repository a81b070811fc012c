import { BLOCK_FRAMES } from '../sdk/index.js';
import { blocksOf, bytesOf } from './arena.js';

/** Carves typed arrays out of shared memory, the same way in every thread. */
export class SharedLayout {
  private used = 0;

  /** Without a buffer it only measures. */
  constructor(private readonly buffer?: SharedArrayBuffer) {}

  /** A buffer large enough for what `carve` takes. */
  static allocate(carve: (layout: SharedLayout) => unknown): SharedArrayBuffer {
    const layout = new SharedLayout();
    carve(layout);
    return new SharedArrayBuffer(layout.used);
  }

  bytes(count: number): Uint8Array {
    return this.take(Uint8Array, count);
  }

  ints(count: number): Int32Array {
    return this.take(Int32Array, count);
  }

  floats(count: number): Float32Array {
    return this.take(Float32Array, count);
  }

  doubles(count: number): Float64Array {
    return this.take(Float64Array, count);
  }

  private take<View>(
    Type: {
      BYTES_PER_ELEMENT: number;
      new (buffer: ArrayBufferLike, offset: number, count: number): View;
    },
    count: number,
  ): View {
    const offset = this.used;
    // Whole cache lines, so that two threads' counters never share one.
    this.used += Math.ceil((count * Type.BYTES_PER_ELEMENT) / 64) * 64;
    return this.buffer ? new Type(this.buffer, offset, count) : new Type(new ArrayBuffer(0), 0, 0);
  }
}

/** Recent blocks of some channels, by block number. The number of slots is a power of two. */
export class BlockRing {
  readonly slots: readonly Float32Array[];
  private readonly bytes: readonly Buffer[];
  private readonly tags: Int32Array;
  private readonly mask: number;

  constructor(layout: SharedLayout, slots: number, channels: number) {
    this.tags = layout.ints(slots);
    this.slots = blocksOf(
      layout.floats(slots * channels * BLOCK_FRAMES),
      channels * BLOCK_FRAMES,
      slots,
    );
    this.bytes = this.slots.map(bytesOf);
    this.mask = slots - 1;
  }

  at(block: number): Float32Array {
    return this.slots[block & this.mask];
  }

  /** The tag is inverted, since fresh memory would otherwise seem to hold block 0. */
  holds(block: number): boolean {
    return Atomics.load(this.tags, block & this.mask) === ~block;
  }

  // `fill` is a memcpy. To or from shared memory, `set` moves a word at a time and takes thrice as long.

  read(block: number, into: Buffer): void {
    if (into.length > 0) into.fill(this.bytes[block & this.mask]);
  }

  write(block: number, samples: Buffer): void {
    if (samples.length > 0) this.bytes[block & this.mask].fill(samples);
    Atomics.store(this.tags, block & this.mask, ~block);
  }
}

/** How many members an enum has. It holds each under its name and under its number. */
export function sizeOf(members: object): number {
  return Object.keys(members).length / 2;
}
