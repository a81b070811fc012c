import { BlockRing, SharedLayout } from '../engine/shared-memory.js';
import { BLOCK_FRAMES, clamp, type Frames } from '../sdk/index.js';

/** Where a recorder finds its sound. */
export interface Tap {
  readonly channels: number;
  /** A block's interleaved samples, to be copied at once. It is `unheard` if no device ran then. */
  read(block: number): Float32Array | 'to come' | 'lost' | 'unheard';
}

/** How far the disk may fall behind: 2.7 s at 48 kHz. */
const MOST_BLOCKS = 2048;
/** Beyond this many channels the ring gets shorter, and not larger. */
const FULL_LENGTH_CHANNELS = 128;
/** The oldest blocks are given up, lest one be overwritten as it is copied. */
const MARGIN_BLOCKS = 64;

/** The latest blocks of the device's inputs or outputs. Its thread never waits for a reader. */
export class DeviceTap implements Tap {
  readonly buffer: SharedArrayBuffer;
  private readonly ring: BlockRing;
  /** The block that will be written next. */
  private readonly head: Int32Array;
  private first = 0;

  /** Give the `buffer` of one in another thread to share it. */
  constructor(
    readonly channels: number,
    buffer?: SharedArrayBuffer,
  ) {
    const halvings = clamp(Math.ceil(Math.log2(channels / FULL_LENGTH_CHANNELS)), 0, 2);
    const carve = (layout: SharedLayout): [Int32Array, BlockRing] => [
      layout.ints(1),
      new BlockRing(layout, MOST_BLOCKS >> halvings, channels),
    ];
    this.buffer = buffer ?? SharedLayout.allocate(carve);
    [this.head, this.ring] = carve(new SharedLayout(this.buffer));
  }

  /** Says where the device will begin. */
  seek(frame: Frames): void {
    this.first = (frame / BLOCK_FRAMES) | 0;
    Atomics.store(this.head, 0, this.first);
  }

  write(first: number, blocks: readonly Buffer[]): void {
    for (let i = 0; i < blocks.length; i++) {
      this.ring.write((first + i) | 0, blocks[i]);
      Atomics.store(this.head, 0, (first + i + 1) | 0);
    }
  }

  read(block: number): ReturnType<Tap['read']> {
    const { ring } = this;
    const age = (Atomics.load(this.head, 0) - block) | 0;
    if (age <= 0) return 'to come';
    if (age < ring.slots.length - MARGIN_BLOCKS && ring.holds(block)) return ring.at(block);
    return ((block - this.first) | 0) < 0 ? 'unheard' : 'lost';
  }
}

/** The inputs of a render's latest step, where they lie. */
export class StepTap implements Tap {
  channels = 0;
  private samples: Float32Array = new Float32Array(0);
  private first = 0;
  private blocks = 0;

  hold(samples: Float32Array, channels: number, frame: Frames, blocks: number): void {
    [this.samples, this.channels] = [samples, channels];
    [this.first, this.blocks] = [frame / BLOCK_FRAMES, blocks];
  }

  read(block: number): ReturnType<Tap['read']> {
    const [place, size] = [(block - this.first) | 0, this.channels * BLOCK_FRAMES];
    if (place >= this.blocks) return 'to come';
    return place < 0 ? 'lost' : this.samples.subarray(place * size, (place + 1) * size);
  }
}
