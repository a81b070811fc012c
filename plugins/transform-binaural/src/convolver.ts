import type { Frames, Hertz, Orientation, Seconds, Speaker, Vector } from 'periphon/sdk';
import { FilterBank } from './filter-bank.js';
import { HeadFrame } from './head-frame.js';
import type { HrirSet } from './hrirs.js';
import { PARTITION, SPECTRUM_BYTES, WINDOW_BYTES } from './kernels.js';
import type { Address, Kernels, Workspace } from './kernels.js';

/** How long one set of filters takes to replace another when the head turns. */
const TURN: Seconds = 0.012;

/** One virtual loudspeaker. */
interface Feed {
  readonly input: number;
  readonly direction: Vector;
  readonly window: Address;
  /** The spectra of its latest windows, one for each partition of a filter. */
  readonly history: Address;
  filter: Address;
  /** The filter that is fading out; the same as `filter` when none is. */
  leaving: Address;
  /** Partitions until its history is all zeros, and it costs nothing. */
  ringing: number;
}

/**
 * Uniformly partitioned overlap-save convolution (Wefers 2015). Feeds are summed as spectra, so
 * there is one inverse FFT however many speakers there are. A partition that is only partly
 * filled is transformed as it stands, and again when more arrives, so there is no latency.
 */
export class Convolver {
  private readonly kernels: Kernels;
  private readonly bank: FilterBank;
  private readonly feeds: Feed[];
  private readonly floats: Float32Array;
  private readonly head = new HeadFrame();
  /** Three sums: of the feeds that keep their filters, and of the others before and after. */
  private readonly steady: Address;
  private readonly before: Address;
  private readonly after: Address;
  private readonly fadeLength: Frames;
  private fadeLeft: Frames = 0;
  private filled: Frames = 0;
  private newest = 0;
  private isAimed = false;

  constructor(workspace: Workspace, set: HrirSet, speakers: readonly Speaker[], sampleRate: Hertz) {
    this.kernels = workspace.kernels;
    this.bank = new FilterBank(workspace, set, sampleRate);
    this.fadeLength = Math.ceil((TURN * sampleRate) / PARTITION) * PARTITION;
    this.steady = workspace.allocate(SPECTRUM_BYTES);
    this.before = workspace.allocate(SPECTRUM_BYTES);
    this.after = workspace.allocate(SPECTRUM_BYTES);
    this.feeds = speakers.map(({ channel, direction: { x, y, z } }) => ({
      input: channel - 1,
      direction: { x, y, z },
      window: workspace.allocate(WINDOW_BYTES),
      history: workspace.allocate(this.bank.partitions * SPECTRUM_BYTES),
      filter: 0,
      leaving: 0,
      ringing: 0,
    }));
    this.floats = workspace.floats();
  }

  get tail(): Frames {
    return (this.bank.partitions + 1) * PARTITION;
  }

  reset(): void {
    for (let i = 0; i < this.feeds.length; i++) {
      const feed = this.feeds[i];
      this.floats.fill(0, feed.window >> 2, (feed.window + WINDOW_BYTES) >> 2);
      for (let p = 0; p < this.bank.partitions; p++)
        this.kernels.clear(feed.history + p * SPECTRUM_BYTES);
      feed.ringing = 0;
    }
    this.fadeLeft = this.filled = this.newest = 0;
    this.isAimed = false;
  }

  /** Adds what the ears hear to the first two outputs. */
  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    frames: Frames,
    listener: Orientation,
  ): void {
    for (let done = 0; done < frames;) {
      if (this.filled === 0 && this.fadeLeft === 0) this.aim(listener);
      const count = Math.min(frames - done, PARTITION - this.filled);
      this.convolve(inputs, done, count);
      this.emit(outputs[0], 0, done, count);
      this.emit(outputs[1], 1, done, count);
      done += count;
      this.filled += count;
      if (this.fadeLeft > 0) this.fadeLeft -= count;
      if (this.filled === PARTITION) this.advance();
    }
  }

  private aim(listener: Orientation): void {
    if (!this.head.turnTo(listener) && this.isAimed) return;
    for (let i = 0; i < this.feeds.length; i++) {
      const feed = this.feeds[i];
      feed.filter = this.bank.select(feed.direction, this.head, this.floats);
      if (!this.isAimed) feed.leaving = feed.filter;
      if (feed.leaving !== feed.filter) this.fadeLeft = this.fadeLength;
    }
    this.isAimed = true;
  }

  private convolve(inputs: readonly Float32Array[], from: Frames, count: Frames): void {
    const { kernels, floats, newest, steady, before, after } = this;
    const { partitions } = this.bank;
    kernels.clear(steady);
    kernels.clear(before);
    kernels.clear(after);
    for (let i = 0; i < this.feeds.length; i++) {
      const feed = this.feeds[i];
      const { window, history, filter, leaving } = feed;
      const input = inputs[feed.input];
      const at = (window >> 2) + PARTITION + this.filled;
      if (count === input.length) floats.set(input, at);
      else for (let k = 0; k < count; k++) floats[at + k] = input[from + k];

      const spectrum = history + newest * SPECTRUM_BYTES;
      if (kernels.isSilent(window)) {
        if (feed.ringing === 0) continue;
        kernels.clear(spectrum);
      } else {
        kernels.analyse(window, spectrum);
        feed.ringing = partitions + 1;
      }
      kernels.accumulate(leaving === filter ? steady : after, history, newest, filter, partitions);
      if (leaving !== filter) kernels.accumulate(before, history, newest, leaving, partitions);
    }
    kernels.inverse(steady);
    if (this.fadeLeft === 0) return;
    kernels.inverse(before);
    kernels.inverse(after);
  }

  private emit(output: Float32Array, ear: number, from: Frames, count: Frames): void {
    const { floats, fadeLeft, fadeLength } = this;
    // The first half of each ear's result has wrapped round, and is of no use.
    const offset = (2 * ear + 1) * PARTITION + this.filled;
    const steady = (this.steady >> 2) + offset;
    for (let k = 0; k < count; k++) output[from + k] += floats[steady + k];
    if (fadeLeft === 0) return;
    const before = (this.before >> 2) + offset;
    const after = (this.after >> 2) + offset;
    for (let k = 0; k < count; k++) {
      const left = (fadeLeft - k - 1) / fadeLength;
      const share = left * left * (3 - 2 * left);
      output[from + k] += share * floats[before + k] + (1 - share) * floats[after + k];
    }
  }

  private advance(): void {
    this.filled = 0;
    this.newest = (this.newest + 1) % this.bank.partitions;
    for (let i = 0; i < this.feeds.length; i++) {
      const feed = this.feeds[i];
      this.kernels.slide(feed.window);
      if (feed.ringing > 0) feed.ringing--;
      if (this.fadeLeft === 0) feed.leaving = feed.filter;
    }
  }
}
