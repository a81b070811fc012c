import { expect } from 'vitest';
import { makeShow, RATE, type ShowOptions } from './show.js';

/**
 * A stranger's plugin. `echo`, `late`, `hum` and `clip` are as contract 1 first had them, and the
 * rest use what it has gained. `/edit <from> <to>` copies one file of the project over another.
 */
const PLUGIN = `
import fs from 'node:fs';
import { definePlugin, float, gainPanner, integer, signalBlock } from 'periphon/sdk';

const line = (frames, feedback, more) => {
  const past = new Float32Array(frames);
  let head = 0;
  return { ...more, process([input], [output]) {
    for (let i = 0; i < 64; i++, head = (head + 1) % frames) {
      output[i] = past[head];
      past[head] = input[i] + feedback * output[i];
    }
  } };
};
const each = (create, more) => signalBlock({ channels: 'parallel', create, ...more });
const map = (f, more) => ({ ...more, process([input], [output], context) {
  for (let i = 0; i < 64; i++) output[i] = f(input[i], context, i);
} });

export default definePlugin({
  name: 'stranger',
  contract: 1,
  patches: {
    echo: each(({ args: [ms, feedback = 0] }) => line(ms * 48, feedback)),
    late: each(({ args: [frames] }) => line(frames, 0, { latency: frames, tail: 0 })),
    hum: each(() => map((x) => x + 0.125)),
    clip: each(({ args: [most] }) => map((x) => Math.min(x, most), { tail: 0 })),
    times: each(({ parameters }) => map((x) => x * parameters.by, { tail: 0 }), {
      parameters: { by: float({ min: 0, max: 10, default: 1 }) },
    }),
    steps: each(({ parameters }) => map(() => parameters.count, { tail: 0 }), {
      parameters: { count: integer({ min: 0, max: 9, default: 0 }) },
    }),
    key: each(() => map((x, { sidechain }, i) => x * sidechain[0][i], { tail: 0 }), { sidechain: true }),
    where: each(() => map((_, { source, jump }) => (jump ? jump.azimuth : source.azimuth / 100) / 100, { tail: 0 })),
    bad: each(({ args: [how] }) => map((x) => {
      if (x > 0.9 && how === 'throw') throw new Error('too loud');
      return x > 0.9 ? NaN : x;
    })),
    wide: signalBlock({ create: ({ layout }) => ({ inputs: 1, outputs: layout, process([input], outputs) {
      outputs.forEach((output, c) => output.set(input.map((x) => x * (c + 1))));
    } }) }),
    pick: gainPanner({
      parameters: { output: integer({ min: 1, max: 8, default: 1, perSource: true }) },
      create: ({ parameters }) => ({ gains: (_, out) => void (out[parameters.output - 1] = 1) }),
    }),
  },
  hooks(hooks, { messages, projects, log }) {
    hooks.pannerCreated.tap(() => log.info('a build'));
    messages.route('/edit', ({ args: [from, to] }) => {
      const { folder } = projects.get('/P');
      fs.copyFileSync(folder + '/' + from, folder + '/' + to);
    });
  },
});
`;

export const RIG =
  'Project {\noutput_channels = 5-8\n}\nPanner {\npatch = panner.3d.vbap\nlayout = ring 4\n}\n';

/** By default, a ring of four on outputs 1 to 4, and `out` 1 to 4 on outputs 5 to 8. */
export function graphShow(project: object, options: ShowOptions = {}) {
  return makeShow({
    rig: RIG,
    ...options,
    sources: null,
    configs: `Plugins = stranger.js\n${options.configs ?? ''}`,
    files: {
      'stranger.js': PLUGIN,
      'Projects/P/project.yaml': JSON.stringify(project, null, 1),
      ...options.files,
    },
  });
}

export const near = (values: number[], digits = 4) => values.map((x) => expect.closeTo(x, digits));

/** Each sample that is not silent, as its time in ms and its value. */
export const clicks = (samples: Float32Array) =>
  [...samples].flatMap((x, i) =>
    Math.abs(x) > 1e-5 ? [[(1000 * i) / RATE, Number(x.toFixed(4))]] : [],
  );

export const widestGap = (a: Float32Array[], b: Float32Array[]) =>
  Math.max(
    ...a.map((channel, c) =>
      channel.reduce((most, x, i) => Math.max(most, Math.abs(x - b[c][i])), 0),
    ),
  );

export const builds = (output: string) => output.match(/a build/g)?.length;
