import fs from 'node:fs';
import path from 'node:path';
import { filesIn } from './files.js';

/** @typedef {string | { [condition: string]: Exports }} Exports */

/** @type {(exports: Exports) => string[]} */
const targetsOf = (exports) =>
  typeof exports === 'string' ? [exports] : Object.values(exports).flatMap(targetsOf);

/** @type {(workspace: string) => { exports?: Exports, config?: { entries?: string[] } }} */
const manifestOf = (workspace) => JSON.parse(fs.readFileSync(`${workspace}/package.json`, 'utf8'));

/**
 * The source of each file that a workspace exports.
 *
 * @type {(workspace: string) => string[]}
 */
export const exportsOf = (workspace) =>
  targetsOf(manifestOf(workspace).exports ?? {})
    .filter((file) => file.startsWith('./dist/') && file.endsWith('.js'))
    .map((file) => `${workspace}/src/${file.slice('./dist/'.length, -'.js'.length)}.ts`);

/**
 * The source files that an importer, a thread or a process can start from.
 *
 * @type {(workspace: string) => string[]}
 */
export const entriesOf = (workspace) => {
  const listed = (manifestOf(workspace).config?.entries ?? []).map(
    (file) => `${workspace}/${file}`,
  );
  const started = filesIn(`${workspace}/src`).filter(
    (file) => file.endsWith('-worker.ts') || file.endsWith('-process.ts'),
  );
  return [...new Set([...exportsOf(workspace), ...listed, ...started].map(path.normalize))];
};
