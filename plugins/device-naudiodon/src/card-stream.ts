import { toProblem, UserError } from 'periphon/sdk';
import type { DeviceBuffers, DeviceOptions, DeviceStream, Frames } from 'periphon/sdk';
import type { Addon, AddonOptions, AddonStream } from './addon.js';
import { describeDevices } from './cards.js';

function cannotOpen(
  { name, outputs, inputs, sampleRate }: DeviceOptions,
  error: unknown,
): UserError {
  return new UserError(
    `cannot open the sound device "${name}" with ${outputs} out and ${inputs} in at ${sampleRate} Hz: ${toProblem(error).message}`,
    'Check that it offers that sample rate, and that no other program holds it. `periphon devices` shows its own rate.',
  );
}

/**
 * Each of the addon's callbacks hands over one input buffer and takes one output buffer, and waits
 * if it cannot. So one read for each write keeps the two in step for ever, through underruns too.
 */
class CardStream implements DeviceStream {
  readonly latency: Frames;
  underruns = 0;
  private readonly inputBytes: Buffer;
  private readonly outputBytes: Buffer;
  private started = false;

  constructor(
    private readonly stream: AddonStream,
    private readonly options: DeviceOptions,
    { input, output }: DeviceBuffers,
  ) {
    this.latency = (options.queue + 1) * options.frames;
    this.inputBytes = Buffer.from(input.buffer, input.byteOffset, input.byteLength);
    this.outputBytes = Buffer.from(output.buffer, output.byteOffset, output.byteLength);
  }

  async exchange(): Promise<void> {
    if (!this.started) await this.start();
    const written = this.stream.write(this.outputBytes);
    if (this.inputBytes.length > 0) {
      const { buf, err } = await this.stream.read(this.inputBytes.length);
      if (buf) this.inputBytes.set(buf);
      else this.inputBytes.fill(0);
      if (err) this.underruns++;
    }
    if (await written) this.underruns++;
  }

  private async start(): Promise<void> {
    this.started = true;
    const silence = Buffer.alloc(this.outputBytes.length);
    for (let i = 0; i < this.options.queue; i++) await this.stream.write(silence);
    try {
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
  const { name, outputs, inputs, sampleRate, frames, queue } = options;
  const devices = describeDevices(addon.getDevices());
  const deviceId = devices.findIndex((device) => device.name === name);
  if (deviceId < 0) {
    throw new UserError(
      `there is no sound device "${name}"`,
      'Connect it. One that another program holds may not show.',
    );
  }
  const card = devices[deviceId];
  if (card.outputs < outputs || card.inputs < inputs) {
    throw cannotOpen(options, `it now has ${card.outputs} out and ${card.inputs} in`);
  }

  const side = (channelCount: number, maxQueue: number): AddonOptions => ({
    deviceId,
    channelCount,
    sampleFormat: 1,
    sampleRate,
    framesPerBuffer: frames,
    maxQueue,
    closeOnError: true,
  });
  let stream: AddonStream;
  try {
    stream = addon.create({
      outOptions: side(outputs, queue),
      // Room for every callback that the outputs allow, so unread input never holds one up.
      ...(inputs > 0 && { inOptions: side(inputs, queue + 2) }),
    });
  } catch (error) {
    throw cannotOpen(options, error);
  }

  // `create` numbers the devices afresh, and takes the default for an id that has gone. While the
  // stream is open the list is the one that it used.
  const opened = describeDevices(addon.getDevices());
  if (opened.at(deviceId)?.name !== name) {
    await stream.quit('ABORT');
    throw cannotOpen(options, 'the devices changed while it was being opened');
  }
  return new CardStream(stream, options, buffers);
}
