import type { Speaker } from 'periphon/sdk';
import { dbToGain, Delay, signalBlock, SPEED_OF_SOUND, UserError } from 'periphon/sdk';

const WORDS = ['delay', 'level', 'subwoofers'];

const farthest = (speakers: readonly Speaker[]): number =>
  Math.max(...speakers.map(({ metres }) => metres));

export const alignment = signalBlock({
  description: "Gives each speaker its layout's trim and delay, and makes up for its distance",
  usage: '[delay] [level] [subwoofers]',
  messages: {},
  conformance: { args: [['delay', 'level', 'subwoofers']] },
  create({ args, layout, sampleRate }) {
    const stray = args.find((word) => !WORDS.includes(String(word)));
    if (stray !== undefined)
      throw new UserError(
        `room.alignment cannot take "${stray}"`,
        `It takes: ${WORDS.join(', ')}.`,
      );
    const [byDelay, byLevel, withSubwoofers] = WORDS.map((word) => args.includes(word));
    const { speakers, subwoofers, directOuts, channels } = layout;
    const aligned = withSubwoofers ? [...speakers, ...subwoofers] : speakers;
    const [lastToArrive, quietest] = [farthest(aligned), farthest(speakers)];
    const gains = new Float32Array(channels).fill(1);
    const delays = new Array<Delay | undefined>(channels).fill(undefined);
    for (const speaker of [...speakers, ...subwoofers, ...directOuts]) {
      const { channel, metres, trim, delay } = speaker;
      const level = byLevel && speakers.includes(speaker) ? metres / quietest : 1;
      const early = byDelay && aligned.includes(speaker) ? lastToArrive - metres : 0;
      const frames = Math.round((early / SPEED_OF_SOUND + delay / 1000) * sampleRate);
      gains[channel - 1] = level * dbToGain(trim);
      if (frames > 0) delays[channel - 1] = new Delay(frames);
    }
    return {
      inputs: channels,
      outputs: channels,
      tail: Math.max(...delays.map((delay) => delay?.tail ?? 0)),
      reset() {
        for (let c = 0; c < channels; c++) delays[c]?.reset();
      },
      process(inputs, outputs, { frames }) {
        for (let c = 0; c < channels; c++) {
          const output = outputs[c];
          const delay = delays[c];
          const gain = gains[c];
          if (delay) delay.process(inputs[c], output, frames);
          else output.set(inputs[c]);
          if (gain !== 1) for (let i = 0; i < frames; i++) output[i] *= gain;
        }
      },
    };
  },
});
