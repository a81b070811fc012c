import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** PERIPHON_RELEASE names another built checkout to run, for the pins in test/release. */
export const CLI = path.join(process.env.PERIPHON_RELEASE ?? ROOT, 'bin/periphon.js');
export const RATE = 48000;

export type Files = Record<string, string | Uint8Array>;

export function writeFiles(folder: string, files: Files) {
  for (const [name, data] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), data);
  }
  return folder;
}

/** A folder that lasts for the current test. */
export function tempFolder(files: Files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'periphon-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return writeFiles(folder, files);
}

export interface ShowOptions {
  /** The lines of the Panner section. */
  panner?: string;
  /** The whole project config, in place of `panner`. */
  rig?: string;
  /** project.yaml's sources. The default is a constant 1, so that samples are gains. */
  sources?: object[] | null;
  outputs?: number;
  /** More lines for the Configs section. */
  configs?: string;
  /** More lines for the Projects section. */
  projects?: string;
  /** More sections for am_config.txt. */
  sections?: string;
  files?: Files;
}

/** A show with one autoloaded project, /P. Its limiter is out of the way. */
export function makeShow(options: ShowOptions = {}) {
  const { panner = 'patch = panner.3d.vbap\nlayout = ring 8', outputs = 8 } = options;
  const { sources = [{ signal: 'dc' }], configs = '', projects = '', sections = '' } = options;
  const defaults = [`Outputs = 1-${outputs}`, 'MasterLevel = 0', 'LimiterLevel = 24'].filter(
    (line) => !configs.includes(line.split(' ')[0]),
  );
  return tempFolder({
    'am_config.txt': `Configs {\n${defaults.join('\n')}\n${configs}\n}\nProjects {\n/P = P autoload\n${projects}\n}\n${sections}\n`,
    'Projects/P/P_config.txt': options.rig ?? `Project {\nvolume = 0\n}\nPanner {\n${panner}\n}\n`,
    ...(sources && { 'Projects/P/project.yaml': JSON.stringify({ sources }, null, 1) }),
    ...options.files,
  });
}

export function periphon(args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    encoding: 'utf8',
    timeout: 100_000,
    ...options,
  });
  return { status, stdout, stderr, output: stdout + stderr };
}

/** Renders through the command line, and fails on a non-zero exit. */
export function render(
  show: string,
  options: { duration?: number; score?: string; args?: string[] } = {},
) {
  const { duration = 0.1, score, args = [] } = options;
  const out = path.join(show, 'out.wav');
  if (score !== undefined) writeFiles(show, { 'score.txt': score });
  const scored = score === undefined ? [] : ['--score', path.join(show, 'score.txt')];
  const result = periphon([
    'render',
    show,
    '--out',
    out,
    '--duration',
    `${duration}`,
    ...scored,
    ...args,
  ]);
  if (result.status !== 0) throw new Error(`render exited ${result.status}:\n${result.output}`);
  const channels = readWav(out);
  return {
    ...result,
    channels,
    /** Every channel's sample at a time in seconds. */
    at: (time: number) => channels.map((channel) => channel[Math.round(time * RATE)]),
  };
}

/** Reads a float32 WAV or RF64 file, independently of the host's own reader. */
export function readWav(file: string) {
  const bytes = fs.readFileSync(file);
  let count = 0;
  for (let at = 12; at + 8 <= bytes.length;) {
    const [id, size] = [bytes.toString('latin1', at, at + 4), bytes.readUInt32LE(at + 4)];
    if (id === 'fmt ') count = bytes.readUInt16LE(at + 10);
    if (id === 'data') {
      const frames = Math.floor(Math.min(size, bytes.length - at - 8) / 4 / count);
      return Array.from({ length: count }, (_, c) =>
        new Float32Array(frames).map((_, i) => bytes.readFloatLE(at + 8 + 4 * (i * count + c))),
      );
    }
    at += 8 + size + (size % 2);
  }
  throw new Error(`${file} has no data chunk`);
}

/** A float32 WAV file. */
export function wavBytes(channels: ArrayLike<number>[], rate = RATE) {
  const [count, frames] = [channels.length, channels[0].length];
  const bytes = Buffer.alloc(44 + 4 * count * frames);
  bytes.write('RIFF....WAVEfmt ');
  bytes.writeUInt32LE(bytes.length - 8, 4);
  const format = [16, 3 + (count << 16), rate, rate * count * 4, count * 4 + (32 << 16)];
  format.forEach((value, i) => bytes.writeUInt32LE(value, 16 + 4 * i));
  bytes.write('data', 36);
  bytes.writeUInt32LE(bytes.length - 44, 40);
  channels.forEach((channel, c) => {
    for (let i = 0; i < frames; i++) bytes.writeFloatLE(channel[i], 44 + 4 * (i * count + c));
  });
  return bytes;
}

export const rms = (samples: Float32Array) =>
  Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);

export const peak = (samples: Float32Array) =>
  samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

/** The largest step between neighbouring samples: on a constant source, the size of a click. */
export const largestStep = (samples: Float32Array) =>
  samples.reduce((most, x, i) => (i ? Math.max(most, Math.abs(x - samples[i - 1])) : 0), 0);
