import type { DeviceOptions, Frames } from 'periphon/sdk';
import type { AddonStream } from './addon.js';
import { CardBuffer, copyChannels } from './channels.js';
import { DriftBuffer } from './drift-buffer.js';
import type { OpenStream } from './open-stream.js';

/** The inputs of a second card, which runs on its own clock. */
export class Capture {
  private readonly stream: AddonStream;
  private readonly cardLatency: Frames;
  private readonly card: CardBuffer;
  private readonly used: Float32Array;
  private readonly drift: DriftBuffer;
  private overflows = 0;
  private unheard: Frames = 0;

  constructor(
    { stream, inputs: width, inputLatency }: OpenStream,
    private readonly options: DeviceOptions,
  ) {
    const { inputs: channels, frames, sampleRate, queue } = options;
    this.stream = stream;
    this.cardLatency = inputLatency;
    this.card = new CardBuffer(width, frames);
    this.used = new Float32Array(channels * frames);
    this.drift = new DriftBuffer({ channels, frames, sampleRate, reserve: queue * frames });
  }

  get glitches(): number {
    return this.overflows + this.drift.glitches;
  }

  /** The card has given nothing for a second. */
  get lost(): boolean {
    return this.unheard > this.options.sampleRate;
  }

  get latency(): Frames {
    return this.cardLatency + this.drift.delay;
  }

  start(): void {
    this.stream.start();
    // A read that fails ends the sound, and `lost` reports that.
    this.gather().catch(() => undefined);
  }

  fill(input: Float32Array): void {
    this.unheard += this.options.frames;
    this.drift.pull(input);
  }

  private async gather(): Promise<void> {
    const { card, used } = this;
    for (;;) {
      const { buf, err } = await this.stream.read(card.bytes.length);
      if (err) this.overflows++;
      else if (!buf) return;
      if (buf) card.bytes.set(buf);
      else card.bytes.fill(0);
      copyChannels(card.samples, used, this.options.frames);
      this.drift.push(used);
      this.unheard = 0;
    }
  }
}
