import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { TAKE_PLUGIN } from './support/recording.js';
import { makeShow, RATE, readWav, render, tempFolder, wavBytes } from './support/show.js';
import { largestDifference } from './support/sound.js';

it('records inputs in a render to the sample, inside the show, and replaces nothing', () => {
  const input = [1, 2, 3].map((c) => new Float32Array(RATE).map((_, i) => (c * i) / 2 ** 18));
  const elsewhere = tempFolder();
  const show = makeShow({
    configs: 'Inputs = 1 3\nPlugins = take.mjs',
    files: { 'take.mjs': TAKE_PLUGIN, 'in.wav': wavBytes(input), 'old.wav': 'precious' },
  });
  fs.symlinkSync(elsewhere, path.join(show, 'link'), 'junction');
  const score = `0 /do set input/1/mute = true
0.1001 /take/start takes/a.wav 2 1
0.3 /take/next old.wav 1
0.5003 /take/stop
0.6 /take/start old.wav 1
0.6 /take/start ../out.wav 1
0.6 /take/start link/out.wav 1
0.6 /take/start project.js 1
0.6 /take/start b.wav 3`;
  const args = ['--input', path.join(show, 'in.wav')];
  const { output } = render(show, { score, duration: 0.9, args });

  const [from, to] = [Math.round(0.1001 * RATE), Math.round(0.5003 * RATE)];
  const errors = (name: string, ...right: Float32Array[]) =>
    readWav(path.join(show, name)).map((channel, c) => largestDifference(channel, right[c]));
  expect(errors('takes/a.wav', input[2].slice(from, to), input[0].slice(from, to))).toEqual([0, 0]);
  expect(output).toContain(`closed takes/a.wav of ${to - from} frames`);
  // One that is never stopped ends with the render.
  expect(errors('old-2.wav', input[0].slice(0.3 * RATE, 0.9 * RATE))).toEqual([0]);
  expect(fs.readFileSync(path.join(show, 'old.wav'), 'utf8')).toBe('precious');
  expect(fs.readdirSync(elsewhere)).toEqual([]);
  for (const refusal of [
    'old.wav already exists',
    '"../out.wav" lies outside the show folder',
    '"link/out.wav" lies outside the show folder',
    '"project.js" is no name for a recording',
    'an input to record cannot be 3',
  ])
    expect(output).toContain(refusal);
});
