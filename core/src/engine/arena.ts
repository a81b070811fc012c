import { BLOCK_FRAMES } from '../sdk/index.js';

type Address = number;

/** One block of some channels, each a view of an arena. */
export type Channels = readonly Float32Array[];

/** The exports of core/assembly, where each is described. Booleans come back as 0 or 1. */
export interface Kernels {
  clear(bus: Address, channels: number): void;
  copy(pairs: Address, count: number): void;
  route(pairs: Address, count: number): void;
  scale(bus: Address, channels: number, gain: Address): void;
  addScaled(input: Address, output: Address, channels: number, gain: Address): void;
  ramp(bus: Address, channels: number, gains: Address): void;
  peaks(bus: Address, channels: number, meters: Address): void;
  peak(bus: Address, channels: number, result: Address): void;
  sanitize(bus: Address, channels: number): number;
  interleave(table: Address, count: number, output: Address): void;
  noise(table: Address, count: number, block: number): void;
  resample(
    input: Address,
    output: Address,
    frames: number,
    rows: Address,
    taps: number,
    phases: number,
    place: number,
    up: number,
    down: number,
  ): void;
  decimate(
    input: Address,
    count: number,
    output: Address,
    rows: Address,
    taps: number,
    phases: number,
    lead: number,
    place: number,
    up: number,
    down: number,
  ): void;
  mix(
    controls: Address,
    count: number,
    rows: Address,
    rowBytes: number,
    sourceBytes: number,
    outputs: Address,
    channels: number,
    batch: Address,
  ): number;
  feedLine(input: Address, line: Address, length: number, head: number): void;
  vetTaps(gains: Address, delays: Address, channels: number, rate: number, longest: number): number;
  isBeyond(taps: Address, gains: Address, delays: Address, channels: number, reach: number): number;
  addTaps(
    line: Address,
    length: number,
    head: number,
    taps: Address,
    blocks: number,
    outputs: Address,
    channels: number,
  ): void;
  multiply(inputs: Address, columns: number, outputs: Address, rows: number, matrix: Address): void;
}

class ArenaFull extends Error {}

/** WebAssembly memory, handed out once while an audio graph is built, and never freed. */
export class Arena {
  readonly kernels: Kernels;
  private readonly buffer: ArrayBuffer;
  private used = 1024;

  private constructor(module: WebAssembly.Module, pages: number) {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    this.kernels = exports as unknown as Kernels;
    this.buffer = memory.buffer;
  }

  /** Growing a memory would detach every view of it, so a graph that does not fit is built again. */
  static build<T>(module: WebAssembly.Module, construct: (arena: Arena) => T): T {
    for (let pages = 64; ; pages *= 4) {
      try {
        return construct(new Arena(module, pages));
      } catch (error) {
        if (!(error instanceof ArenaFull)) throw error;
      }
    }
  }

  floats(count: number): Float32Array {
    return new Float32Array(this.buffer, this.take(count * 4), count);
  }

  ints(count: number): Int32Array {
    return new Int32Array(this.buffer, this.take(count * 4), count);
  }

  /** A table for a kernel. */
  table(values: readonly number[]): Address {
    const ints = this.ints(values.length);
    ints.set(values);
    return ints.byteOffset;
  }

  private take(bytes: number): Address {
    const address = this.used;
    this.used += Math.ceil(bytes / 64) * 64;
    if (this.used > this.buffer.byteLength) throw new ArenaFull();
    return address;
  }
}

/** One block of some channels, end to end. */
export class Bus {
  readonly samples: Float32Array;
  readonly bytes: Buffer;
  readonly buffers: readonly Float32Array[];
  readonly address: Address;
  private readonly kernels: Kernels;

  constructor(
    arena: Arena,
    readonly channels: number,
  ) {
    this.kernels = arena.kernels;
    this.samples = arena.floats(channels * BLOCK_FRAMES);
    this.bytes = bytesOf(this.samples);
    this.address = this.samples.byteOffset;
    this.buffers = blocksOf(this.samples, BLOCK_FRAMES);
  }

  at(channel: number): Address {
    return this.address + channel * BLOCK_FRAMES * 4;
  }

  clear(): void {
    this.kernels.clear(this.address, this.channels);
  }

  /** Returns whether it had to remove a sample that was not finite. */
  sanitize(): boolean {
    return this.kernels.sanitize(this.address, this.channels) !== 0;
  }
}

/** Fixed connections between buffers. */
export class Wires {
  private readonly kernels: Kernels;
  private readonly table: Address;
  private readonly count: number;

  constructor(arena: Arena, pairs: readonly (readonly [from: Address, to: Address])[]) {
    this.kernels = arena.kernels;
    this.table = arena.table(pairs.flat());
    this.count = pairs.length;
  }

  add(): void {
    this.kernels.route(this.table, this.count);
  }

  copy(): void {
    this.kernels.copy(this.table, this.count);
  }
}

export function bytesOf(samples: ArrayBufferView): Buffer {
  return Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
}

/** Views of consecutive pieces, made ahead of time because `subarray` allocates. */
export function blocksOf(
  samples: Float32Array,
  size: number,
  count = samples.length / size,
): Float32Array[] {
  return Array.from({ length: count }, (_, i) => samples.subarray(i * size, (i + 1) * size));
}
