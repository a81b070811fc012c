import { toProblem, UserError, type DeviceOptions, type Frames } from 'periphon/sdk';
import type { Addon, AddonDevice, AddonOptions, AddonStream } from './addon.js';
import { findCard } from './cards.js';
import { widthsFor } from './channels.js';
import { portAudioLatency } from './port-audio.js';

/** One of the addon's streams, and how many channels it was opened with. */
export interface OpenStream {
  readonly stream: AddonStream;
  readonly outputs: number;
  readonly inputs: number;
  /** What PortAudio holds, beyond the addon's queue. */
  readonly latency: Frames;
  readonly inputLatency: Frames;
}

function adviceOn(cause: string, { sampleRate }: DeviceOptions, card?: AddonDevice): string {
  if (/channel|it now has/i.test(cause))
    return "Check the channel count in the system's sound settings, and Outputs and Inputs in the config.";
  if (card && card.defaultSampleRate !== sampleRate && !/unavailable/i.test(cause))
    return `Its own rate is ${card.defaultSampleRate} Hz. Set SampleRate to that, or change the device's rate in the system's sound settings.`;
  return 'Check that no other program holds it, and that it offers that sample rate.';
}

export function cannotOpen(options: DeviceOptions, error: unknown, card?: AddonDevice): UserError {
  const { name, outputs, inputs, sampleRate } = options;
  const cause = toProblem(error).message;
  return new UserError(
    `cannot open the sound device "${name}" with ${outputs} out and ${inputs} in at ${sampleRate} Hz: ${cause}`,
    adviceOn(cause, options, card),
  );
}

function create(addon: Addon, card: AddonDevice, options: DeviceOptions): OpenStream {
  const side = (channelCount: number, maxQueue: number): AddonOptions => ({
    deviceId: card.id,
    channelCount,
    sampleFormat: 1,
    sampleRate: options.sampleRate,
    framesPerBuffer: options.frames,
    maxQueue,
    closeOnError: true,
  });
  const inputWidths = widthsFor(options.inputs, card.maxInputChannels, card.hostAPIName);
  const outputWidths = widthsFor(options.outputs, card.maxOutputChannels, card.hostAPIName);
  let refusal: unknown;
  for (const outputs of new Set(outputWidths)) {
    for (const inputs of new Set(inputWidths)) {
      try {
        const stream = addon.create({
          ...(outputs > 0 && { outOptions: side(outputs, options.queue) }),
          // Room for every callback that the outputs allow, so unread input never holds one up.
          ...(inputs > 0 && { inOptions: side(inputs, options.queue + 2) }),
        });
        const [latency, inputLatency] = (['Output', 'Input'] as const).map((way) =>
          Math.round(portAudioLatency(card.id, way) * options.sampleRate),
        );
        return { stream, outputs, inputs, latency, inputLatency };
      } catch (error) {
        refusal ??= error;
      }
    }
  }
  throw cannotOpen(options, refusal, card);
}

/** Opens the card that `options` names, at least as wide as they ask. */
export async function openStream(addon: Addon, options: DeviceOptions): Promise<OpenStream> {
  const card = findCard(addon.getDevices(), options);
  const { maxOutputChannels: outputs, maxInputChannels: inputs } = card;
  if (outputs < options.outputs || inputs < options.inputs)
    throw cannotOpen(options, `it now has ${outputs} out and ${inputs} in`);
  const opened = create(addon, card, options);
  // `create` numbers the devices afresh, and takes the default for an id that has gone. While the
  // stream is open the list is the one that it used.
  const used = addon.getDevices().at(card.id);
  if (used?.name === card.name && used.hostAPIName === card.hostAPIName) return opened;
  await opened.stream.quit('ABORT');
  throw cannotOpen(options, 'the devices changed while it was being opened');
}
