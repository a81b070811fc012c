import type { Atom } from 'periphon/sdk';
import { expectAtMost, expectNumber, gainPanner, signalBlock, speakersFor } from 'periphon/sdk';
import { ambixRows, DECODER_PARAMETERS, designDecoder } from './decoder.js';
import { DecodedEncoder, Encoder } from './encoder.js';
import { MAX_ORDER, SphericalHarmonics } from './harmonics.js';
import { MatrixKernel } from './matrix-kernel.js';

function orderOf(args: readonly Atom[]): number {
  return expectNumber(args.at(0), 'the ambisonic order', { min: 1, max: MAX_ORDER, integer: true });
}

export const ambisonicPanner = gainPanner({
  description: 'Ambisonics, encoded for each source and decoded once to the speakers',
  usage: '<order> [outputs]',
  parameters: DECODER_PARAMETERS,
  messages: {},
  conformance: { args: [[1], [3]], power: { min: 0.9, max: 1.1 }, direction: 25 },
  create(context) {
    const { args, parameters, log } = context;
    expectAtMost(args, 2, 'panner.ambisonic <order> [outputs]');
    const order = orderOf(args);
    const layout = speakersFor(context, args.at(1));
    return new DecodedEncoder(layout, designDecoder(layout, order, parameters, log));
  },
});

export const encode = gainPanner({
  description: 'Encodes sources to B-format: ACN order, SN3D',
  usage: '<order>',
  messages: {},
  conformance: { args: [[3]], power: false, symmetry: false, direction: false },
  create({ args }) {
    expectAtMost(args, 1, 'panner.ambisonic.encode <order>');
    return new Encoder(new SphericalHarmonics(orderOf(args)));
  },
});

export const decode = signalBlock({
  description: 'Decodes B-format (ACN order, SN3D) to the speakers',
  usage: '<order> [outputs]',
  parameters: DECODER_PARAMETERS,
  messages: {},
  conformance: { args: [[3]] },
  create(context) {
    const { args, parameters, log } = context;
    expectAtMost(args, 2, 'ambisonic.decode <order> [outputs]');
    const order = orderOf(args);
    const layout = speakersFor(context, args.at(1));
    let kernel: MatrixKernel;
    return {
      inputs: (order + 1) ** 2,
      outputs: layout,
      tail: 0,
      async prepare({ maxFrames }) {
        const decoder = designDecoder(layout, order, parameters, log);
        kernel = await MatrixKernel.load(ambixRows(decoder), maxFrames);
      },
      process: (inputs, outputs, { frames }) => kernel.apply(inputs, outputs, frames),
    };
  },
});
