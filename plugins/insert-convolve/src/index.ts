import { Convolver, definePlugin, LIMITS, signalBlock, UserError } from 'periphon/sdk';
import type { PatchContext } from 'periphon/sdk';
import { isMatrix, routesFor, type Ports } from './routes.js';

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** On a layout, a file of one channel for each speaker passes over subwoofers and gaps. */
function portsFor(channels: number, context: PatchContext): Ports & { onSpeakers: boolean } {
  const { inputs, outputs = inputs === 1 ? channels : inputs, hasLayout, layout } = context;
  const onLayout = hasLayout && inputs === layout.channels && outputs === inputs;
  if (!onLayout || channels === 1 || channels === inputs || channels === inputs * inputs)
    return { inputs: upTo(inputs), outputs: upTo(outputs), onSpeakers: false };
  const { speakers } = layout;
  const feeds = speakers.map(({ channel }) => channel - 1);
  return { inputs: feeds, outputs: upTo(speakers.length), onSpeakers: true };
}

async function readResponses(
  name: string,
  context: PatchContext,
): Promise<readonly Float32Array[]> {
  const { readSound, inputs, sampleRate } = context;
  if (!readSound) throw new UserError('this Periphon cannot read sound for a patch', 'Update it.');
  const { channels, fileRate } = await readSound(name);
  const most = LIMITS.soundSamples / inputs;
  if (channels[0].length > most) {
    throw new UserError(
      `${name} is too long a response for ${inputs} channels`,
      `Shorten it to ${Math.floor(most / sampleRate)} s.`,
    );
  }
  // Resampling keeps the height of a response, but a filter has to keep its gain.
  for (const taps of fileRate === sampleRate ? [] : channels)
    for (let i = 0; i < taps.length; i++) taps[i] *= fileRate / sampleRate;
  return channels;
}

const convolve = signalBlock({
  description: 'Plays an impulse response, with no latency. It is fully wet',
  usage: '<file>',
  readsSound: true,
  messages: {},
  conformance: { args: [] },
  async create(context) {
    const { args, layout, log } = context;
    const [name] = args;
    if (args.length !== 1 || typeof name !== 'string') {
      throw new UserError(
        'convolve takes one argument: a sound file',
        'For example: convolve church.wav. Put quotes round a file name that has spaces.',
      );
    }
    const responses = await readResponses(name, context);
    const ports = portsFor(responses.length, context);
    const { length } = ports.outputs;
    const isSurplus = responses.length > length && !isMatrix(responses.length, ports);
    if (isSurplus || (responses.length > 1 && responses.length < length)) {
      log.warn({
        message: `${name} has ${responses.length} channels for ${length} ${length === 1 ? 'output' : 'outputs'}, so ${isSurplus ? 'the rest are not heard' : 'they are used in turn'}`,
        fix:
          isSurplus && length === 1
            ? 'To hear them all, put it on a mix that goes to the speakers.'
            : 'Give it one channel, or one for each output.',
      });
    }
    const convolver = new Convolver({
      responses: isSurplus ? responses.slice(0, length) : responses,
      routes: routesFor(responses.length, ports),
    });
    return {
      outputs: ports.onSpeakers ? layout : length,
      tail: convolver.tail,
      reset: () => convolver.reset(),
      process: (inputs, outputs, { frames }) => convolver.process(inputs, outputs, frames),
    };
  },
});

export default definePlugin({ name: 'insert-convolve', contract: 1, patches: { convolve } });
