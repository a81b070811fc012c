import type { DeviceBuffers, DeviceOptions, DeviceStream, Frames } from 'periphon/sdk';
import type { Addon, AddonStream } from './addon.js';
import { Capture } from './capture.js';
import { CardBuffer, copyChannels } from './channels.js';
import { cannotOpen, openStream, type OpenStream } from './open-stream.js';

/**
 * Each of the addon's callbacks hands over one input buffer and takes one output buffer, and waits
 * if it cannot. So one read for each write keeps the two in step for ever, through underruns too.
 */
class CardStream implements DeviceStream {
  readonly latency: Frames;
  private readonly stream: AddonStream;
  private readonly input: CardBuffer;
  /** Channels beyond the show's are never written, and so stay silent. */
  private readonly output: CardBuffer;
  private readonly ownInputLatency: Frames;
  private glitches = 0;
  private started = false;

  constructor(
    { stream, inputs, outputs, latency, inputLatency }: OpenStream,
    private readonly options: DeviceOptions,
    private readonly buffers: DeviceBuffers,
    private readonly capture?: Capture,
  ) {
    this.stream = stream;
    this.latency = (options.queue + 1) * options.frames + latency;
    this.ownInputLatency = Math.max(inputLatency, options.frames);
    this.input = new CardBuffer(inputs, options.frames);
    this.output = new CardBuffer(outputs, options.frames);
  }

  get underruns(): number {
    return this.glitches + (this.capture?.glitches ?? 0);
  }

  get inputLatency(): Frames {
    return this.capture?.latency ?? this.ownInputLatency;
  }

  get inputLost(): boolean {
    return this.capture?.lost ?? false;
  }

  async exchange(): Promise<void> {
    const { stream, input, output, buffers, options } = this;
    if (!this.started) await this.start();
    copyChannels(buffers.output, output.samples, options.frames);
    const written = stream.write(output.bytes);
    if (input.bytes.length > 0) {
      const { buf, err } = await stream.read(input.bytes.length);
      if (buf) input.bytes.set(buf);
      else input.bytes.fill(0);
      if (err) this.glitches++;
      copyChannels(input.samples, buffers.input, options.frames);
    }
    if (await written) this.glitches++;
    this.capture?.fill(buffers.input);
  }

  private async start(): Promise<void> {
    this.started = true;
    // Nothing has been copied there yet, so it is silence.
    for (let i = 0; i < this.options.queue; i++) await this.stream.write(this.output.bytes);
    try {
      this.capture?.start();
      this.stream.start();
    } catch (error) {
      throw cannotOpen(this.options, error);
    }
  }
}

export async function openCard(
  addon: Addon,
  options: DeviceOptions,
  buffers: DeviceBuffers,
): Promise<DeviceStream> {
  const { inputDevice } = options;
  if (!inputDevice) return new CardStream(await openStream(addon, options), options, buffers);
  const { name, identity } = inputDevice;
  // The inputs first: if they fail, the host may ask for the outputs alone, which must be free.
  const capture = await openStream(addon, { ...options, name, identity, outputs: 0 });
  const playback = await openStream(addon, { ...options, inputs: 0 });
  return new CardStream(playback, options, buffers, new Capture(capture, options));
}
