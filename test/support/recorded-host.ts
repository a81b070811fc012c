import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { startHost, until, type RunOptions } from './live.js';
import { makeShow, readWav, tempFolder, type ShowOptions } from './show.js';
import { status } from './status.js';

/**
 * The mixer waits for a late project for as long as the device's queue lasts, here 0.7 s. So a busy
 * machine slows the show's clock, and leaves no gap in a recording.
 */
export const DEEP_BUFFERS = 'BufferSize = 512\nRenderAhead = 8\nDeviceQueue = 64';

/** A time for a time tag, well beyond what the host's buffers already hold. */
export const timeToCome = async (host: { offset: number }) =>
  (await status(host)).latency + Date.now() + 1500;

export const RING = 'patch = panner.3d.vbap\nlayout = ring 8';

/** Gains on `ring 8`, where output 1 is at the front and the rest follow clockwise. */
export const only = (output: number, gain = 1) =>
  Array.from({ length: 8 }, (_, i) => (i + 1 === output ? gain : 0));

/** The files of a project with one constant source. */
export const projectFiles = (name: string, rig: string, source: object = {}) => ({
  [`Projects/${name}/${name}_config.txt`]: rig,
  [`Projects/${name}/project.yaml`]: JSON.stringify({ sources: [{ signal: 'dc', ...source }] }),
});

export const pannerRig = (panner = RING) => `Project {\nvolume = 0\n}\nPanner {\n${panner}\n}\n`;

/**
 * A show whose project /P has outputs 1 to 8, beside a bystander that holds output 9 at a constant
 * 1 whatever happens to /P.
 */
export const showWithBystander = (options: ShowOptions = {}) =>
  makeShow({
    ...options,
    outputs: 9,
    configs: `${DEEP_BUFFERS}\n${options.configs ?? ''}`,
    projects: `/Bystander = Bystander autoload\n${options.projects ?? ''}`,
    files: {
      ...projectFiles(
        'Bystander',
        'Project {\nvolume = 0\nnum_outputs = 1\noutput_channels = 9\n}',
        {
          to: 'out 1',
        },
      ),
      ...options.files,
    },
  });

/** The last whole frame of a float32 WAV file that is still being written. */
function lastFrame(file: string) {
  const bytes = fs.existsSync(file) ? fs.readFileSync(file) : Buffer.alloc(0);
  const start = bytes.indexOf('data') + 8;
  if (start < 8) return [];
  const channels = bytes.readUInt16LE(bytes.indexOf('fmt ') + 10);
  const last = Math.floor((bytes.length - start) / 4 / channels) - 1;
  const read = (c: number) => bytes.readFloatLE(start + 4 * (last * channels + c));
  return last < 0 ? [] : Array.from({ length: channels }, (_, c) => read(c));
}

/** Starts `periphon run --record`. On constant sources, the file's samples are the gains. */
export async function startRecordedHost(show: string, options: RunOptions = {}) {
  const file = path.join(tempFolder(), 'live.wav');
  const args = ['--record', file, ...(options.args ?? [])];
  const host = await startHost(show, { ...options, args });
  const now = () => lastFrame(file);
  let firstHeard: number | undefined;
  return {
    ...host,
    file,
    now,
    /** Waits until the first outputs stand at these values. */
    async hears(gains: number[]) {
      const reached = (frame: number[]) => gains.every((x, i) => Math.abs(frame[i] - x) < 1e-3);
      await until(() => reached(now())).catch(() => {
        expect(now().slice(0, gains.length), host.output()).toEqual(gains);
      });
      firstHeard ??= readWav(file)[0].length;
    },
    /** Stops the host, and gives what it played from the first `hears` until now. */
    async finish() {
      const frames = readWav(file)[0].length;
      expect(await host.stop(), host.output()).toBe(0);
      const start = firstHeard ? firstHeard - 1 : 0;
      return readWav(file).map((channel) => channel.subarray(start, frames));
    },
  };
}

/** The lowest and the highest sample, to four places. */
export const range = (samples: Float32Array) =>
  [Math.min, Math.max].map((pick) => Number(samples.reduce((a, b) => pick(a, b)).toFixed(4)));
