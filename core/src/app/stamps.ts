import fs from 'node:fs/promises';
import path from 'node:path';
import type { ChainSpec } from '../graph/chain-spec.js';

// A reload must build again if code or data has changed, though every config reads as before.

const DEPTH = 5;
const MOST_FILES = 5000;
/** What a show's code does not import: texts, sounds, pictures, and files that are being written. */
const NO_CODE =
  /\.(ya?ml|txt|score|log|md|wave?|rf64|bwf|w64|aif[fc]?|amb|caf|au|flac|mp[234]|og[ag]|opus|m4a|aac|mov|png|jpe?g|svg|pdf|part)\b/i;

/** Differs once any of the files is changed, replaced or removed. */
export async function stampOf(files: readonly string[]): Promise<string> {
  const stats = await Promise.all(files.map((file) => fs.stat(file).catch(() => undefined)));
  return files
    .map((file, i) => `${file} ${stats[i]?.size} ${stats[i]?.mtimeMs} ${stats[i]?.ino}`)
    .join('\n');
}

async function collect(folder: string, found: Set<string>, depth = 0): Promise<void> {
  for (const entry of await fs.readdir(folder, { withFileTypes: true }).catch(() => [])) {
    const file = path.join(folder, entry.name);
    if (/^(node_modules$|\.)/.test(entry.name) || found.size > MOST_FILES) continue;
    if (!entry.isDirectory()) {
      if (!NO_CODE.test(entry.name)) found.add(file);
    } else if (depth < DEPTH) await collect(file, found, depth + 1);
  }
}

/** Covers its plugins' entries and, where the show brings code of its own, all that lies beside it. */
export async function codeStamp({ patches, sources, script, scope }: ChainSpec): Promise<string> {
  const plugins = [
    ...Object.values(patches).flatMap((patch) => patch?.plugin ?? []),
    ...sources.flatMap(({ decodedBy }) => decodedBy?.packages ?? []),
  ];
  const own = plugins.filter(({ foundIn }) => foundIn !== 'host');
  const folders = own.map(({ location, entry }) =>
    location === entry ? path.dirname(entry) : location,
  );
  const found = new Set(plugins.map(({ entry }) => entry));
  for (const folder of new Set(script || own.length > 0 ? [scope.show, ...folders] : []))
    await collect(folder, found);
  // Of too many to look at, any may have changed.
  return found.size > MOST_FILES ? String(performance.now()) : stampOf([...found].sort());
}

/** The sound files, and `read`. Those of sources that joined are left out, as they come and go. */
export function fileStamp({ sources }: ChainSpec, read: readonly string[]): Promise<string> {
  const sounds = sources.flatMap(({ sound }) => (sound.kind === 'file' ? sound.path : []));
  return stampOf([...new Set([...sounds, ...read])]);
}
