import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { openSoundFile, type SoundFile } from '../../core/src/io/sound/reader.js';
import { PluginRegistry } from '../../core/src/kernel/registry.js';
import { RATE, tempFolder } from './show.js';

/** Runs a shell line in a folder, and gives its output. */
export const shell = (folder: string, line: string) =>
  execFileSync('sh', ['-c', line], { cwd: folder, stdio: 'pipe', maxBuffer: 2 ** 28 });

/** A file with these bytes, which lasts for the current test. */
export const fileOf = (bytes: Uint8Array | string) =>
  path.join(tempFolder({ sound: bytes }), 'sound');

/** The plugins that ship with the host. */
export const STOCK = new PluginRegistry();

/** Those that need no other program, so that a test means the same on every machine. */
export const BUILT_IN = {
  packages: STOCK.packages.filter(({ name }) => name !== 'periphon-decoder-ffmpeg'),
  revision: STOCK.revision,
};

/** The bytes of a file that test/fixtures/sounds/make wrote. */
export const fixture = (name: string) =>
  fs.readFileSync(new URL(`../fixtures/sounds/${name}`, import.meta.url));

/** What those files hold: a rising tone, so that a sample in the wrong place shows. */
export const sweep = (frames: number, channel = 0) =>
  new Float32Array(frames).map((_, i) => {
    const t = i / RATE;
    return 0.25 * Math.sin(2 * Math.PI * ((200 + 100 * channel) * t + 50 * t * t));
  });

/** Root mean square. */
export const meanDifference = (a: Float32Array, b: Float32Array) =>
  Math.sqrt(a.reduce((sum, x, i) => sum + (x - b[i]) ** 2, 0) / b.length);

export async function openSound(file: string, rate = RATE, options = {}) {
  const sound = await openSoundFile(file, path.basename(file), rate, {
    plugins: BUILT_IN,
    ...options,
  });
  onTestFinished(() => sound.close());
  return sound;
}

export async function readRange(sound: SoundFile, channel = 0, from = 0, frames = sound.frames) {
  const out = new Float32Array(frames).fill(NaN);
  await sound.read(channel, from, out);
  return out;
}

/** The first channel of a file with these bytes. */
export const samplesOf = async (bytes: Uint8Array) => [
  ...(await readRange(await openSound(fileOf(bytes)))),
];

export const readAll = (sound: SoundFile) =>
  Promise.all(Array.from({ length: sound.channels }, (_, channel) => readRange(sound, channel)));

/** Each channel as sox decodes it. */
export function soxSamples(file: string, channels: number) {
  const raw = shell(path.dirname(file), `sox ${path.basename(file)} -t f64 -`);
  const all = new Float64Array(new Uint8Array(raw).buffer);
  return Array.from({ length: channels }, (_, c) =>
    new Float32Array(all.length / channels).map((_, i) => all[i * channels + c]),
  );
}

/** NaN if either holds one, and Infinity if their lengths differ. */
export const largestDifference = (a: Float32Array, b: Float32Array) =>
  a.length === b.length
    ? a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0)
    : Infinity;
