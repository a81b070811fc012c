import fs from 'node:fs';
import path from 'node:path';
import { filesIn } from './files.js';

/** @typedef {string | { [condition: string]: Exports }} Exports */

/** @type {(exports: Exports) => string[]} */
const targetsOf = (exports) =>
  typeof exports === 'string' ? [exports] : Object.values(exports).flatMap(targetsOf);

/**
 * The source files that an importer, a thread or a process can start from.
 *
 * @type {(workspace: string) => string[]}
 */
export const entriesOf = (workspace) => {
  /** @type {{ exports?: Exports, config?: { entries?: string[] } }} */
  const { exports = {}, config } = JSON.parse(fs.readFileSync(`${workspace}/package.json`, 'utf8'));
  const exported = targetsOf(exports)
    .filter((file) => file.startsWith('./dist/') && file.endsWith('.js'))
    .map((file) => `src/${file.slice('./dist/'.length, -'.js'.length)}.ts`);
  const named = [...exported, ...(config?.entries ?? [])].map((file) => path.join(workspace, file));
  const started = filesIn(`${workspace}/src`).filter(
    (file) => file.endsWith('-worker.ts') || file.endsWith('-process.ts'),
  );
  return [...new Set([...named, ...started])];
};
