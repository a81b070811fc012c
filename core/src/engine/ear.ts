import type { Arena, Channels, Kernels } from './arena.js';

/** -120 dB. */
export const SILENCE = 1e-6;

/** Tells whether channels hold sound. */
export class Ear {
  private readonly kernels: Kernels;
  private readonly peak: Float32Array;
  private readonly address: number;

  constructor(
    arena: Arena,
    private readonly threshold: number,
  ) {
    this.kernels = arena.kernels;
    this.peak = arena.floats(1);
    this.address = this.peak.byteOffset;
  }

  hears(channels: Channels): boolean {
    for (let c = 0; c < channels.length; c++) {
      this.kernels.peak(channels[c].byteOffset, 1, this.address);
      if (this.peak[0] > this.threshold) return true;
    }
    return false;
  }
}
