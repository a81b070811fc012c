import type { Frames } from '../units.js';
import { twiddlesFor, type Address, type DspKernels, type DspMemory } from './kernels.js';

/** Taps below this would make subnormal products. */
const NEGLIGIBLE = 1e-12;

/** A stretch of every response, from `start`, as `count` partitions of `size`. */
export interface Stretch {
  readonly start: Frames;
  readonly size: Frames;
  readonly count: number;
}

/** The recent samples of a convolver's inputs. Its length is a multiple of every partition's. */
export class InputRings {
  readonly samples: Float32Array;
  /** By input, how long it has been silent. */
  readonly quiet: Float64Array;
  /** Where the present block starts. */
  position: Frames = 0;
  private readonly address: Address;

  constructor(
    memory: DspMemory,
    readonly inputs: number,
    readonly length: Frames,
  ) {
    this.samples = memory.floats(inputs * length);
    this.address = this.samples.byteOffset;
    this.quiet = new Float64Array(inputs).fill(Infinity);
  }

  at(input: number, position: Frames): Address {
    return this.address + 4 * (input * this.length + ((position + this.length) % this.length));
  }
}

/** The spectra for uniformly partitioned overlap-save convolution (Wefers, 2015) of one stretch. */
export class Partitions {
  /** By input: whether any of its spectra holds sound. One that does not costs nothing. */
  readonly sounding: Uint8Array;
  readonly kernels: DspKernels;
  readonly size: Frames;
  readonly count: number;
  /** The bytes in half a spectrum. */
  readonly half: number;
  readonly twiddles: Address;
  private readonly start: Frames;
  private readonly twist: Address;
  private readonly filters: Float32Array;
  private readonly filtersAt: Address;
  /** For each input, a ring of the spectra of its latest windows. */
  private readonly history: Float32Array;
  private readonly historyAt: Address;
  private newest = 0;

  constructor(
    memory: DspMemory,
    private readonly rings: InputRings,
    responses: number,
    { start, size, count }: Stretch,
  ) {
    this.kernels = memory.kernels;
    this.start = start;
    this.size = size;
    this.count = count;
    this.half = 4 * size;
    this.sounding = new Uint8Array(rings.inputs);
    this.twiddles = twiddlesFor(memory, size);
    const twist = memory.floats(2 * size);
    for (let i = 0; i < size; i++) {
      twist[i] = Math.cos((Math.PI * i) / (2 * size));
      twist[size + i] = Math.sin((Math.PI * i) / (2 * size));
    }
    this.twist = twist.byteOffset;
    this.filters = memory.floats(responses * count * 2 * size);
    this.filtersAt = this.filters.byteOffset;
    this.history = memory.floats(rings.inputs * count * 2 * size);
    this.historyAt = this.history.byteOffset;
  }

  /** Call it once for each response. */
  load(response: number, taps: ArrayLike<number>): void {
    const { kernels, filters, start, size, count, half } = this;
    for (let p = 0; p < count; p++) {
      const first = (response * count + p) * 2 * size;
      const from = start + p * size;
      for (let i = 0; i < size && from + i < taps.length; i++) {
        // The inverse FFT leaves its scaling to the filters.
        if (Math.abs(taps[from + i]) > NEGLIGIBLE) filters[first + i] = taps[from + i] / size;
      }
      const spectrum = this.filtersAt + 4 * first;
      kernels.fold(spectrum, spectrum + half, spectrum, half, this.twist);
      kernels.forward(spectrum, half, this.twiddles);
    }
  }

  reset(): void {
    this.history.fill(0);
    this.sounding.fill(0);
  }

  /** Makes room for the next window's spectra. */
  advance(): void {
    const { sounding, rings, count, size } = this;
    this.newest = (this.newest + 1) % count;
    for (let i = 0; i < sounding.length; i++)
      sounding[i] = rings.quiet[i] < (count + 2) * size ? 1 : 0;
  }

  newestOf(input: number): Address {
    return this.historyAt + 2 * this.half * (input * this.count + this.newest);
  }

  /** Takes the window whose newer half starts at `position`. It is then ready for the FFT. */
  fold(input: number, position: Frames): void {
    const { rings } = this;
    const older = rings.at(input, position - this.size);
    const newer = rings.at(input, position);
    this.kernels.fold(older, newer, this.newestOf(input), this.half, this.twist);
  }

  /** Adds to a spectrum what an input gives through `parts` of a response's partitions. */
  accumulate(sum: Address, input: number, response: number, first: number, parts: number): void {
    const { half, count } = this;
    const filter = this.filtersAt + 2 * half * (response * count + first);
    const ring = this.historyAt + 2 * half * input * count;
    const slot = (this.newest - first + count) % count;
    this.kernels.accumulate(sum, half, filter, parts, ring, count, slot);
  }

  /** Writes the samples of a sum that has been through the inverse FFT. */
  unfold(sum: Address, samples: Address): void {
    this.kernels.unfold(sum, samples, this.half, this.twist);
  }
}
