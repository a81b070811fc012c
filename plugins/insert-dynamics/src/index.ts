import { definePlugin, expectAtMost, signalBlock, type PatchFactory } from 'periphon/sdk';
import { Dynamics } from './dynamics.js';
import { Envelopes } from './envelopes.js';
import { DEEPEST, parametersWith } from './parameters.js';

const KINDS = {
  compressor: {
    description: 'Turns down what is over a threshold',
    defaults: { threshold: -20, ratio: 4, attack: 5, hold: 0, release: 100, range: DEEPEST },
  },
  gate: {
    description: 'Turns down what is under a threshold. At a low ratio it is an expander',
    defaults: { threshold: -50, ratio: 100, attack: 1, hold: 50, release: 100, range: 80 },
  },
};

function dynamics(kind: keyof typeof KINDS): PatchFactory {
  return signalBlock({
    description: KINDS[kind].description,
    parameters: parametersWith(KINDS[kind].defaults),
    sidechain: true,
    messages: {},
    create({ args, inputs, sampleRate, parameters }) {
      expectAtMost(args, 0, `${kind}, with its settings as parameters`);
      return new Dynamics(inputs, new Envelopes(kind, inputs, sampleRate, parameters));
    },
  });
}

export default definePlugin({
  name: 'insert-dynamics',
  contract: 1,
  patches: { compressor: dynamics('compressor'), gate: dynamics('gate') },
});
