import { expect } from 'vitest';
import { makeShow, RATE, render, type ShowOptions } from './show.js';

export const CUES = 'Projects/P/cues.yaml';

/**
 * A panner whose three gains are the source's x, y and z, so that a render shows where it is, and
 * `/peek <path>`, which logs a text point of the store.
 */
const PROBE = `export default {
  name: 'probe',
  contract: 1,
  hooks: (_, { messages, controls, log }) =>
    messages.route('/peek', ({ args }) => log.info(controls.get(args[0]))),
  patches: {
    probe: {
      kind: 'gain',
      parameters: {
        size: { type: 'float', min: -1, max: 2, default: 1 },
        mode: { type: 'choice', choices: ['plain', 'fancy'], default: 'plain' },
      },
      create: ({ args: [scale = 1], parameters }) => ({
        outputs: 3,
        gains({ x, y, z }, out) {
          out.set([x, y, z].map((value) => value * scale * parameters.size));
        },
      }),
    },
  },
};`;

/**
 * Constant sources `a`, `b` and `c` on outputs 1 to 3, `fx` on the aux at output 5, and `m` through
 * the probe on outputs 6 to 8. `cues` is the cue file after its version.
 */
export function cueShow(cues?: string, options: ShowOptions = {}) {
  return makeShow({
    rig: `Project {\nvolume = 0\noutput_channels = 1-4\n}\nAux {\noutput_channels = 5\n}
Panner {\npatch = probe\noutput_channels = 6-8\n}\n`,
    sources: [
      ...['a', 'b', 'c'].map((name, i) => ({ name, signal: 'dc', to: `out ${i + 1}` })),
      { name: 'fx', signal: 'dc', to: 'aux 1' },
      { name: 'm', signal: 'dc' },
    ],
    ...options,
    configs: `Inputs = 1-8\nPlugins = probe.mjs\n${options.configs ?? ''}`,
    files: {
      'probe.mjs': PROBE,
      ...(cues !== undefined && { [CUES]: `version: 1\n${cues}` }),
      ...options.files,
    },
  });
}

/** Renders a score. Times that are multiples of 0.02 s lie on block edges. */
export function play(show: string, score: string, duration: number) {
  const result = render(show, { score, duration });
  /** Ramps that end at `time` have arrived, and those that start then have not left. */
  const at = (time: number) => result.at(Math.min(time, duration - 1 / RATE));
  return {
    ...result,
    at,
    /** The level of an output, from 1, in dB. */
    level: (output: number, time: number) => 20 * Math.log10(Math.abs(at(time)[output - 1])),
    /** What `/get` and `/do get` printed. */
    got: [
      ...result.output.matchAll(/((?:Input|Output|Bus|Auto|Panner|VGroup|Project).* = .*)/g),
    ].map(([line]) => line),
  };
}

export function expectNear(actual: number[], expected: number[], digits = 3) {
  expect(actual).toEqual(expected.map((value) => expect.closeTo(value, digits)));
}
