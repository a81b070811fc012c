import type { DeviceBuffers, Frames } from 'periphon/sdk';

/** The server's side: one cycle is open at a time. */
export interface Cycles {
  /** Ends the open cycle, if there is one, waits for the next, and gives its length. */
  next(): Frames;
  /** The open cycle's samples, by channel. */
  readonly inputs: readonly Float32Array[];
  readonly outputs: readonly Float32Array[];
}

/** Holds JACK's longest period and the host's longest buffer, 8192 frames each, with room over. */
const HISTORY = 2 ** 15;

/** Fits the host's buffers, of one size, to cycles of any length, which may change. */
export class Reblocker {
  private readonly history: Float32Array[];
  private period = 0;
  /** How much of the open cycle's output has been written. */
  private filled = 0;
  /** Where the open cycle begins in the history. */
  private start = 0;
  /**
   * How far the input is read behind the output. While each cycle holds whole buffers, the input
   * that goes with the next output has already come; otherwise some of it has not.
   */
  lag = 0;

  constructor(
    private readonly cycles: Cycles,
    private readonly buffers: DeviceBuffers,
    private readonly frames: Frames,
  ) {
    this.history = cycles.inputs.map(() => new Float32Array(HISTORY));
  }

  /** Returns with a cycle open, so that the next output can still leave in it. */
  exchange(): void {
    const { frames } = this;
    if (this.period === 0) this.turn(0);
    for (let done = 0; done < frames;) {
      const count = Math.min(frames - done, this.period - this.filled);
      this.play(done, count);
      done += count;
      this.filled += count;
      if (this.filled === this.period) this.turn(done);
    }
    this.capture();
  }

  private turn(done: Frames): void {
    const { cycles, history, frames } = this;
    const start = (this.start = (this.start + this.period) & (HISTORY - 1));
    const period = cycles.next();
    if (period !== this.period)
      this.lag = period % frames === 0 && done % frames === 0 ? 0 : frames;
    this.period = period;
    this.filled = 0;
    for (let c = 0; c < history.length; c++) {
      const from = cycles.inputs[c];
      const to = history[c];
      for (let i = 0; i < period; i++) to[(start + i) & (HISTORY - 1)] = from[i];
    }
  }

  private play(first: Frames, count: Frames): void {
    const { filled } = this;
    const { outputs } = this.cycles;
    const { output } = this.buffers;
    const channels = outputs.length;
    for (let c = 0; c < channels; c++) {
      const to = outputs[c];
      for (let i = 0; i < count; i++) to[filled + i] = output[(first + i) * channels + c];
    }
  }

  private capture(): void {
    const { history, frames } = this;
    const { input } = this.buffers;
    const channels = history.length;
    const first = this.start + this.filled - this.lag;
    for (let c = 0; c < channels; c++) {
      const from = history[c];
      for (let i = 0; i < frames; i++) input[i * channels + c] = from[(first + i) & (HISTORY - 1)];
    }
  }
}
