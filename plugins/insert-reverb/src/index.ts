import { definePlugin, signalBlock } from 'periphon/sdk';
import { parametersFor, PRESET_NAMES } from './presets.js';
import { Reverb } from './reverb.js';

const reverb = signalBlock({
  description: 'A room, of which each speaker plays a different part. It is fully wet',
  usage: `[${PRESET_NAMES.join('|')}]`,
  parameters: parametersFor([]),
  parametersFor,
  messages: {},
  create({ hasLayout, layout, inputs, outputs, sampleRate, parameters }) {
    const channels = outputs ?? (hasLayout ? layout.channels : inputs);
    const onSpeakers = hasLayout && channels === layout.channels && channels > 1;
    return new Reverb(onSpeakers ? layout : channels, inputs, sampleRate, parameters);
  },
});

export default definePlugin({ name: 'insert-reverb', contract: 1, patches: { reverb } });
