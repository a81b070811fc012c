import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** @type {(folder: string) => string[]} */
export const filesIn = (folder) =>
  fs.existsSync(folder)
    ? fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, String(name)))
    : [];

/** @type {(file: string) => number} */
const modified = (file) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const BUILD_SCRIPTS = filesIn(fileURLToPath(new URL('..', import.meta.url)));

/**
 * Whether one of the sources, or the build itself, is newer than the target.
 *
 * @type {(target: string, sources: string[]) => boolean}
 */
export const isStale = (target, sources) =>
  [...sources, ...BUILD_SCRIPTS].some((file) => modified(file) > modified(target));

/**
 * In one step, so that a host that starts meanwhile never reads half a file.
 *
 * @type {(file: string, data: string | Uint8Array) => void}
 */
export const replace = (file, data) => {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(`${file}.${process.pid}`, data);
  fs.renameSync(`${file}.${process.pid}`, file);
};
