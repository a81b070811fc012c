import { BLOCK_FRAMES, KernelPool, type Frames, type Hertz, type KernelMemory } from 'periphon/sdk';
import { Atmosphere } from './atmosphere.js';

/** The filter meets the air's absorption at these two, and comes close between and below them. */
const MATCHED: readonly Hertz[] = [2500, 7000];
/** Keeps a section's pole off the unit circle. */
const LEAST_ZERO = 0.01;
const SECTIONS = 6;

/** Where a filter's numbers start, as ../assembly describes them. */
enum At {
  now = 0,
  next = 3,
  memory = 6,
  length = 36,
}

interface Kernels {
  absorb(block: number, frames: Frames, filter: number): 0 | 1;
}

const pool = new KernelPool<Kernels>(new URL('../dist/kernels.wasm', import.meta.url));
const blocks = new WeakMap<KernelMemory<Kernels>, Float32Array>();

/** One for all filters in a memory, so that it stays in the cache. */
function blockIn(memory: KernelMemory<Kernels>): Float32Array {
  const block = blocks.get(memory) ?? memory.floats(BLOCK_FRAMES);
  blocks.set(memory, block);
  return block;
}

/**
 * Six like shelves, each with the power response (1 + zero·w) / (1 + pole·w), where w is the
 * squared warped frequency. In dB, each gas's absorption has just that shape.
 */
export class AirFilter {
  /** The length of air, and a gain, to ramp to in the next block. */
  metres = NaN;
  gain = NaN;
  /** Whether it remembers any sound. */
  rings = false;
  readonly atmosphere: Atmosphere;
  /** Write a block here, call `process`, and read it back at once: other filters share it. */
  readonly block: Float32Array;
  private readonly kernels: Kernels;
  private readonly numbers: Float32Array;
  /** The addresses of those two. */
  private readonly blockAt: number;
  private readonly numbersAt: number;
  /** The matched frequencies, warped and squared. */
  private readonly lower: number = NaN;
  private readonly upper: number = NaN;
  private fresh = true;

  constructor(sampleRate: Hertz) {
    const matched = Float64Array.from(MATCHED, (hz) => hz * Math.min(1, sampleRate / 20_000));
    this.atmosphere = new Atmosphere(matched);
    [this.lower, this.upper] = matched.map((hz) => Math.tan((Math.PI * hz) / sampleRate) ** 2);
    [this.kernels, this.block, this.numbers] = pool.build(
      (memory) => [memory.kernels, blockIn(memory), memory.floats(At.length)] as const,
    );
    this.blockAt = this.block.byteOffset;
    this.numbersAt = this.numbers.byteOffset;
  }

  reset(): void {
    this.numbers.fill(0, At.memory);
    this.rings = false;
    this.skip();
  }

  /** In place of `process`, for silence. The block after it takes its settings at once. */
  skip(): void {
    this.fresh = true;
  }

  process(frames: Frames): void {
    const { numbers } = this;
    this.design();
    if (this.fresh) numbers.copyWithin(At.now, At.next, At.memory);
    this.fresh = false;
    this.rings = this.kernels.absorb(this.blockAt, frames, this.numbersAt) === 1;
  }

  private design(): void {
    const { numbers, lower, upper } = this;
    const { absorption } = this.atmosphere;
    const scale = (Math.max(this.metres, 1e-3) * Math.LN10) / (10 * SECTIONS);
    // A section's loss of power is 1 + x, where x / w = pole - zero·(1 + x).
    const low = Math.exp(scale * absorption[0]) - 1;
    const high = Math.exp(scale * absorption[1]) - 1;
    const zero = Math.max((low / lower - high / upper) / (high - low), LEAST_ZERO);
    // Where no shelf is steep enough for both, it meets the higher.
    const pole = high / upper + zero * (1 + high);
    const corner = 1 / (1 + Math.sqrt(pole));
    const treble = this.metres > 0 ? Math.sqrt(zero / pole) : 1;
    numbers[At.next] = corner;
    numbers[At.next + 1] = (1 - treble) * (1 - corner);
    numbers[At.next + 2] = this.gain;
  }
}
