import type { Arena, Bus, Kernels } from './arena.js';
import { blocksIn, type BlockTime } from './time.js';

/** Readers look about this often. A reading covers two windows, so they miss no peak. */
const WINDOW_MS = 35;

/** For each channel: its peak, then a count of windows in which it passed full scale. */
export const METER_LENGTH = 2;

/** The modulation output of a strip that the host meters, and the point that shows it. */
export const REDUCTION = 'dynamics/reduction';

/** Peak meters, published to memory that another thread reads. */
export class Meters {
  private readonly kernels: Kernels;
  private readonly peaks: Float32Array;
  private readonly address: number;
  private readonly previous: Float32Array;
  private readonly window: number;
  private blocks = 0;

  constructor(
    arena: Arena,
    private readonly published: Float32Array,
    time: BlockTime,
  ) {
    this.kernels = arena.kernels;
    const count = published.length / METER_LENGTH;
    // The last is scratch.
    this.peaks = arena.floats(count + 1);
    this.address = this.peaks.byteOffset;
    this.previous = new Float32Array(count);
    this.window = blocksIn(WINDOW_MS, time.sampleRate);
  }

  /** Each of the first `count` channels has its own meter. */
  measure(bus: Bus, count = bus.channels): void {
    this.kernels.peaks(bus.address, count, this.address);
  }

  measureAsOne(bus: Bus, meter: number): void {
    const { peaks } = this;
    const scratch = peaks.length - 1;
    this.kernels.peak(bus.address, bus.channels, this.address + 4 * scratch);
    peaks[meter] = Math.max(peaks[meter], peaks[scratch]);
  }

  /** The reading is `values[index]`: passed as a number, it would be boxed. */
  note(meter: number, values: Float32Array, index: number): void {
    if (values[index] > this.peaks[meter]) this.peaks[meter] = values[index];
  }

  /** Call it once a block. */
  tick(): void {
    if (++this.blocks < this.window) return;
    this.blocks = 0;
    const { peaks, previous, published } = this;
    for (let c = 0; c < previous.length; c++) {
      published[c * METER_LENGTH] = Math.max(peaks[c], previous[c]);
      if (peaks[c] > 1) published[c * METER_LENGTH + 1]++;
      previous[c] = peaks[c];
      peaks[c] = 0;
    }
  }
}
