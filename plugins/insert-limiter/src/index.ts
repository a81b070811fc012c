import type { Atom, FloatParameter } from 'periphon/sdk';
import { definePlugin, expectAtMost, expectNumber, float, signalBlock } from 'periphon/sdk';
import { Limiter } from './limiter.js';

const RANGE = { min: -60, max: 24 };

function parametersFor(args: readonly Atom[]): { ceiling: FloatParameter } {
  expectAtMost(args, 1, 'limiter [ceiling in dB]');
  const initial = expectNumber(args.at(0) ?? 0, 'the ceiling in dB', RANGE);
  return { ceiling: float({ ...RANGE, default: initial, unit: 'dB', smooth: false }) };
}

const limiter = signalBlock({
  description: 'Keeps every channel under a ceiling, with one gain for all',
  usage: '[ceiling in dB]',
  parameters: parametersFor([]),
  parametersFor,
  messages: {},
  conformance: { args: [[-6]], blockSize: false },
  create: ({ inputs, sampleRate, parameters }) => new Limiter(inputs, sampleRate, parameters),
});

export default definePlugin({ name: 'insert-limiter', contract: 1, patches: { limiter } });
