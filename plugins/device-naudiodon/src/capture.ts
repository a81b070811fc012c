import { UserError, type DeviceOptions, type Frames } from 'periphon/sdk';
import type { AddonStream } from './addon.js';
import { CardBuffer, copyChannels } from './channels.js';
import { DriftBuffer } from './drift-buffer.js';

/** The inputs of a second card, which runs on its own clock. */
export class Capture {
  private readonly card: CardBuffer;
  private readonly used: Float32Array;
  private readonly drift: DriftBuffer;
  private overflows = 0;
  private unheard: Frames = 0;

  constructor(
    private readonly stream: AddonStream,
    width: number,
    private readonly options: DeviceOptions,
  ) {
    const { inputs: channels, frames, sampleRate, queue } = options;
    this.card = new CardBuffer(width, frames);
    this.used = new Float32Array(channels * frames);
    this.drift = new DriftBuffer({ channels, frames, sampleRate, reserve: queue * frames });
  }

  get glitches(): number {
    return this.overflows + this.drift.glitches;
  }

  start(): void {
    this.stream.start();
    // A read that fails ends the sound, and `fill` reports that.
    this.gather().catch(() => undefined);
  }

  /** Throws once the card has given nothing for a second. */
  fill(input: Float32Array): void {
    const { frames, sampleRate, inputDevice } = this.options;
    this.unheard += frames;
    if (this.unheard > sampleRate)
      throw new UserError(`the input device "${inputDevice?.name}" has stopped giving sound`);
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
