import type { Arena, Bus, Kernels } from './arena.js';
import { blocksIn, type BlockTime } from './time.js';

/** Readers look about this often. A reading covers two windows, so they miss no peak. */
const WINDOW_MS = 35;

/** For each channel: its peak, then a count of windows in which it passed full scale. */
export const METER_LENGTH = 2;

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
    private readonly bus: Bus,
    private readonly published: Float32Array,
    time: BlockTime,
  ) {
    this.kernels = arena.kernels;
    this.peaks = arena.floats(bus.channels);
    this.address = this.peaks.byteOffset;
    this.previous = new Float32Array(bus.channels);
    this.window = blocksIn(WINDOW_MS, time.sampleRate);
  }

  measure(): void {
    this.kernels.peaks(this.bus.address, this.bus.channels, this.address);
    this.tick();
  }

  /** For a block in which nothing was measured. */
  tick(): void {
    if (++this.blocks < this.window) return;
    this.blocks = 0;
    const { peaks, previous, published } = this;
    for (let c = 0; c < peaks.length; c++) {
      published[c * METER_LENGTH] = Math.max(peaks[c], previous[c]);
      if (peaks[c] > 1) published[c * METER_LENGTH + 1]++;
      previous[c] = peaks[c];
      peaks[c] = 0;
    }
  }
}
