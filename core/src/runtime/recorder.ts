import { setTimeout as sleep } from 'node:timers/promises';
import { WavWriter } from '../io/sound/wav-writer.js';
import { BLOCK_FRAMES, toProblem, type Frames, type Hertz, type Problem } from '../sdk/index.js';
import type { Tap } from './tap.js';

const BATCH_FRAMES = 256 * BLOCK_FRAMES;
const POLL_MS = 40;

export interface RecordingRequest {
  readonly file: string;
  readonly append: boolean;
  /** The first frame to record. */
  readonly from: Frames;
  /** The tap's channels to record, from 0; by default, all. Those that it lacks are silent. */
  readonly channels?: readonly number[];
  /** `from` is the frame of the file's first sample, so what it already holds is passed over. */
  readonly keepsTime?: boolean;
}

export interface RecorderListener {
  onGap(): void;
  onFailure(problem: Problem): void;
}

/** Copies a tap to a file. Whatever the disk does, the device never waits for it. */
export class Recorder {
  /** The frame before which the file ends. It may be set to one that has passed. */
  until: Frames = Infinity;
  /** Resolves when the file is closed. */
  readonly closed: Promise<void>;
  private resolveClosed = (): void => undefined;
  private readonly width: number;
  private readonly batch: Float32Array;
  private writer: WavWriter | undefined;
  private next: Frames;
  private inGap = false;
  private open = true;
  private queue = Promise.resolve();

  constructor(
    private readonly tap: Tap,
    private readonly request: RecordingRequest,
    private readonly sampleRate: Hertz,
    private readonly listener: RecorderListener,
  ) {
    this.width = request.channels?.length ?? tap.channels;
    this.batch = new Float32Array(BATCH_FRAMES * this.width);
    this.next = request.from;
    this.closed = new Promise((resolve) => (this.resolveClosed = resolve));
  }

  /** Keeps up with a device until the file is closed. */
  async follow(): Promise<void> {
    for (; this.open; await sleep(POLL_MS)) await this.catchUp();
  }

  /** Writes what the tap has, and closes the file if that reaches `until`, or if it is the `last`. */
  catchUp(last = false): Promise<void> {
    return (this.queue = this.queue.then(async () => {
      if (!this.open) return;
      try {
        const writer = (this.writer ??= await this.create());
        await this.copy(writer);
        if (!last && this.next < this.until) return;
        if (this.next > this.until) await writer.shorten(this.next - this.until);
        await writer.close();
      } catch (error) {
        await this.writer?.abort();
        this.listener.onFailure(toProblem(error));
      }
      this.open = false;
      this.resolveClosed();
    }));
  }

  private async create(): Promise<WavWriter> {
    const { file, append, keepsTime } = this.request;
    const writer = await WavWriter.create(file, {
      channels: this.width,
      sampleRate: this.sampleRate,
      mode: append ? 'append' : 'live',
    });
    if (keepsTime) this.next += writer.frames;
    return writer;
  }

  private async copy(writer: WavWriter): Promise<void> {
    for (let full = true; full;) {
      let count = 0;
      while (this.next < this.until && count + BLOCK_FRAMES <= BATCH_FRAMES) {
        const block = Math.floor(this.next / BLOCK_FRAMES);
        const samples = this.tap.read(block | 0);
        if (samples === 'to come') break;
        const offset = this.next - block * BLOCK_FRAMES;
        const frames = Math.min(BLOCK_FRAMES - offset, this.until - this.next);
        const into = this.batch.subarray(count * this.width, (count + frames) * this.width);
        // A missing block becomes silence, so that the file stays in time with the show.
        if (typeof samples === 'string') into.fill(0);
        else this.pick(samples.subarray(offset * this.tap.channels), into);
        if (samples === 'lost' && !this.inGap) this.listener.onGap();
        this.inGap = samples === 'lost';
        count += frames;
        this.next += frames;
      }
      full = count + BLOCK_FRAMES > BATCH_FRAMES;
      if (count > 0) await writer.write(this.batch.subarray(0, count * this.width));
    }
  }

  private pick(samples: Float32Array, into: Float32Array): void {
    const [{ channels }, stride] = [this.request, this.tap.channels];
    if (!channels) return into.set(samples.subarray(0, into.length));
    channels.forEach((channel, place) => {
      for (let from = channel, to = place; to < into.length; from += stride, to += this.width)
        into[to] = channel < stride && Number.isFinite(samples[from]) ? samples[from] : 0;
    });
  }
}
