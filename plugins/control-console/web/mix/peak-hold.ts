import type { Decibels } from 'periphon/sdk';

/** Decibels a millisecond: 20 dB in 0.8 s. */
const FALL = 0.025;
/** Milliseconds. */
const HOLD = 2000;

/** One meter's ballistics: it rises at once and falls slowly, and its peak stays for a while. */
export class PeakHold {
  level: Decibels = -Infinity;
  peak: Decibels = -Infinity;
  private time = 0;
  private peakTime = 0;

  feed(level: Decibels, time: number): void {
    this.level = Math.max(level, this.level - FALL * (time - this.time));
    this.time = time;
    if (level >= this.peak) this.peakTime = time;
    this.peak = time - this.peakTime > HOLD ? this.level : Math.max(level, this.peak);
  }
}
