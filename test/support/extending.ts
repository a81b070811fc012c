import fs from 'node:fs';
import path from 'node:path';
import { auBytes } from './encoders.js';
import { makeShow, RATE, ROOT, type ShowOptions } from './show.js';

export const PAGE = fs.readFileSync(path.join(ROOT, 'docs/extending.md'), 'utf8');

/** The page's plugins, by the file name on the first line of each. */
export const EXAMPLES = Object.fromEntries(
  PAGE.split('```ts\n')
    .slice(1)
    .map((rest) => [/^\/\/ (\S+)/.exec(rest)![1], rest.slice(0, rest.indexOf('```'))]),
);

/** The second channel of rain.au: every frame differs from its neighbours, over several blocks. */
export const RAIN = new Float32Array(10_000).map((_, i) => (i + 1) / 2 ** 15);

/** A show with the page's plugins, which loops that channel on its first speaker. */
export const exampleShow = (options: ShowOptions = {}) =>
  makeShow({
    sources: [{ file: 'rain.au', channel: 2, loop: true }],
    ...options,
    configs: `Plugins = au.ts\nPlugins = tape.ts\n${options.configs ?? ''}`,
    files: {
      ...EXAMPLES,
      'rain.au': auBytes([RAIN.map((sample) => -sample), RAIN], RATE),
      ...options.files,
    },
  });
