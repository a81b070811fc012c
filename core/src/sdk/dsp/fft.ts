import { twiddlesFor, withKernels, type Address, type DspKernels } from './kernels.js';

/** Where the kernels leave a bin: its bits reversed, but for the four that a transpose exchanges. */
function placeOf(bin: number, size: number): number {
  let group = 0;
  for (let bit = 1; bit < size / 4; bit *= 2) group = 2 * group + Number((bin & bit) !== 0);
  return 16 * (group >> 2) + 4 * Math.floor(bin / (size / 4)) + (group & 3);
}

/** A complex FFT that works in place on `real` and `imaginary`. No method allocates. */
export class Fft {
  readonly real: Float32Array;
  readonly imaginary: Float32Array;
  private readonly kernels: DspKernels;
  private readonly work: Float32Array;
  private readonly address: Address;
  private readonly twiddles: Address;
  private readonly places: Int32Array;

  /** `size` is a power of two, from 16. */
  constructor(readonly size: number) {
    if (!(size >= 16 && Number.isInteger(Math.log2(size))))
      throw new RangeError(`an FFT's size is a power of two from 16, not ${size}`);
    this.real = new Float32Array(size);
    this.imaginary = new Float32Array(size);
    this.places = new Int32Array(size).map((_, bin) => placeOf(bin, size));
    [this.kernels, this.work, this.twiddles] = withKernels(
      (memory) => [memory.kernels, memory.floats(2 * size), twiddlesFor(memory, size)] as const,
    );
    this.address = this.work.byteOffset;
  }

  /** From samples to bins, in their usual order, and unscaled. */
  forward(): void {
    const { real, imaginary, work, places, size } = this;
    work.set(real);
    work.set(imaginary, size);
    this.kernels.forward(this.address, 4 * size, this.twiddles);
    for (let bin = 0; bin < size; bin++) {
      real[bin] = work[places[bin]];
      imaginary[bin] = work[size + places[bin]];
    }
  }

  /** Undoes `forward`. */
  inverse(): void {
    const { real, imaginary, work, places, size } = this;
    for (let bin = 0; bin < size; bin++) {
      work[places[bin]] = real[bin];
      work[size + places[bin]] = imaginary[bin];
    }
    this.kernels.inverse(this.address, 4 * size, this.twiddles);
    for (let i = 0; i < size; i++) {
      real[i] = work[i] / size;
      imaginary[i] = work[size + i] / size;
    }
  }
}
