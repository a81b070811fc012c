import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './show.js';

export const page = (name: string) => fs.readFileSync(path.join(ROOT, 'docs', name), 'utf8');
export const [guide, reference] = [page('plugins.md'), page('plugin-reference.md')];

/** Each TypeScript example, by the file name on its first line. */
export const examples = Object.fromEntries(
  Array.from((guide + reference).matchAll(/```ts\n(\/\/ (\S+)\n[^]*?)```/g), (m) => [m[2], m[1]]),
);

/** The few lines of JavaScript that are no file of their own. */
export const fragments = Array.from(
  (guide + reference).matchAll(/```js\n([^]*?)```/g),
  (m) => m[1],
);
