import { boolean, choice, definePlugin, delayPanner, float } from 'periphon/sdk';
import { expectAtMost, speakersFor } from 'periphon/sdk';
import { WaveField, WAVES } from './wave-field.js';

const wfs = delayPanner({
  description: '2.5-D wave field synthesis, for rows or rings of close speakers',
  usage: '[outputs]',
  parameters: {
    taper: float({
      min: 0,
      max: 1,
      default: 0.3,
      description: 'How much of the array is faded toward its ends; 0 is none',
    }),
    prefilter: boolean({
      default: true,
      description: "Makes up for the array's weight in the bass",
    }),
    wave: choice(WAVES, {
      perSource: true,
      description: "point: from the source's place; plane: from its direction",
    }),
  },
  messages: {},
  conformance: { layouts: ['ring 32', 'ring 64'] },
  create(context) {
    expectAtMost(context.args, 1, 'panner.wfs [outputs]');
    const layout = speakersFor(context, context.args.at(0));
    return new WaveField(layout, context.parameters, context.sampleRate);
  },
});

export default definePlugin({ name: 'wfs', contract: 1, patches: { 'panner.wfs': wfs } });
