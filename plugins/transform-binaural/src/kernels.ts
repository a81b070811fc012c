import fs from 'node:fs/promises';

/** Samples in a partition. The FFT is twice as long. */
export const PARTITION = 64;
/** A window holds the last two partitions of an input. */
export const WINDOW_BYTES = 2 * PARTITION * 4;
/** All real parts, then all imaginary parts. */
export const SPECTRUM_BYTES = 2 * WINDOW_BYTES;

const PAGE_BYTES = 65536;

/** A place in the kernels' memory, in bytes. */
export type Address = number;

/** What assembly/index.ts exports. */
export interface Kernels {
  prepare(): void;
  firstFreeByte(): Address;
  forward(spectrum: Address): void;
  /** Not scaled. */
  inverse(spectrum: Address): void;
  clear(spectrum: Address): void;
  /** Makes the newer half of a window the older, and zeroes the newer. */
  slide(window: Address): void;
  isSilent(window: Address): 0 | 1;
  analyse(window: Address, spectrum: Address): void;
  /** Adds each partition of `filter` times the spectrum of that age. `history` is a ring. */
  accumulate(
    sum: Address,
    history: Address,
    newest: number,
    filter: Address,
    partitions: number,
  ): void;
  /** Directions come in groups of four: four x, four y, four z. `target` is one x, y and z. */
  nearest(directions: Address, groups: number, target: Address): number;
}

/** An instance of the kernels, with its memory. */
export class Workspace {
  private free: Address;

  private constructor(
    readonly kernels: Kernels,
    private readonly memory: WebAssembly.Memory,
  ) {
    kernels.prepare();
    this.free = kernels.firstFreeByte();
  }

  static async create(): Promise<Workspace> {
    const code = await fs.readFile(new URL('../dist/kernels.wasm', import.meta.url));
    const memory = new WebAssembly.Memory({ initial: 1 });
    const { instance } = await WebAssembly.instantiate(code, { env: { memory } });
    return new Workspace(instance.exports as unknown as Kernels, memory);
  }

  /** Zeroed, and on a cache line. It may spoil every earlier result of `floats`. */
  allocate(bytes: number): Address {
    const address = Math.ceil(this.free / 64) * 64;
    this.free = address + bytes;
    const missing = this.free - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return address;
  }

  /** The whole memory. An address divided by 4 is an index here. */
  floats(): Float32Array {
    return new Float32Array(this.memory.buffer);
  }
}
