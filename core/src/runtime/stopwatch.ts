import { createHistogram } from 'node:perf_hooks';

/** Times the audio path. Node's clocks all allocate their result; a histogram's deltas do not. */
export class Stopwatch {
  private readonly histogram = createHistogram({ lowest: 64, highest: 2 ** 30, figures: 2 });

  start(): void {
    this.histogram.reset();
    this.histogram.recordDelta();
  }

  /** Nanoseconds since `start`, up to a second. */
  read(): number {
    this.histogram.recordDelta();
    return this.histogram.max || 2 ** 30;
  }
}
