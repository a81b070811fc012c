// Whatever a file holds, its reader gives a result or a user's error. Layouts, OSC, text messages,
// Ogg and MP4 have such tests beside their code.
import fs from 'node:fs';
import path from 'node:path';
import { isUserError } from 'periphon/sdk';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openSoundFile } from '../core/src/io/sound/reader.js';
import { Problems } from '../core/src/sdk/problems.js';
import { drafts } from '../core/src/show/disk.js';
import { readScore } from '../core/src/show/score.js';
import { textOfBytes } from '../core/src/show/text.js';
import { parseFormula } from '../plugins/cues/src/trajectories/formula.js';
import { read as readCues } from './support/books.js';
import { loadFiles, loadFolder } from './support/configs.js';
import * as encoders from './support/encoders.js';
import { fuzzBytes, fuzzText } from './support/fuzz.js';
import { RATE, wavBytes } from './support/show.js';
import { BUILT_IN, fileOf, fixture, readRange } from './support/sound.js';
import { build as buildMap } from './support/triset.js';

/** A fault that the host had to catch for a plugin counts as a crash. */
async function resultOrRefusal(read: () => unknown) {
  try {
    await read();
  } catch (error) {
    if (!isUserError(error) || /the plugin \S+ failed/.test(error.message)) throw error;
  }
}

const hasNaN = (value: unknown): boolean =>
  typeof value === 'object' && value ? Object.values(value).some(hasNaN) : Number.isNaN(value);

const CONFIGS = {
  'am_config.txt': `Configs {
  Inputs = 1-2, 4 // two
  Outputs = 1-8
  MasterLevel = -3 dB
  SampleRate = 44.1 kHz
  Allow = 10.0.0.0/8
  ControlProject = P
}
Projects {
  /P = "P" P_config.txt autoload mute
}
Ports { console = off }
Console { Token = "a b" }`,
  'Projects/P/P_config.txt': `Project { volume = -inf; output_channels = 1 2 }
Panner {
  patch = panner.panaz 8
  msg = width lfo sine hz 0.5 min 1 max 4
  align = delay
  crossover = 80 Hz
  Insert { patch = eq }
}
Aux {
  output_channels = 4-5
  use_transform = 1
  Transform { patch = matrix~ 1 2 0. }
}`,
  'Projects/P/project.yaml': `version: 1
sources:
  - &a
    name: voice
    input: 1
    to: [panner, aux 1]
    azimuth: { lfo: saw, hz: 0.2, min: -180, max: 180 }
    gain: { envelope: [0.5, 0.2, 0.9, 2], min: -60, max: -12 }
    inserts: [delay 100, { patch: gate, name: g, sidechain: b, parameters: { ratio: 4 } }]
    sends: { hall: { level: -12, pre: true } }
  - { <<: *a, name: b, coord: [1, 2] }
  - { file: a.wav, start: 1 s, loop: 3, loop_end: 2, width: 30°, format: ambix, x: 1 }
mixes: [{ name: hall, to: speakers }]
parameters:
  panner: { width: { follow: level, min: 2, max: 4 } }`,
};

it.each(Object.entries(CONFIGS))('reads or refuses a garbled %s', async (name, sample) => {
  const { folder, errors } = loadFiles({ ...CONFIGS, 'a.wav': '' });
  expect(errors).toEqual([]);
  onTestFinished(() => drafts.clear());
  await fuzzText(sample, 150, (text) => {
    drafts.set(path.join(folder, name), Buffer.from(text));
    const { show, projects, errors } = loadFolder(folder);
    if (errors.length === 0) expect(hasNaN([show, projects])).toBe(false);
  });
});

it('reads or refuses a garbled cue file', async () => {
  const sample = `go_guard: 0.25
cues:
  - id: 1.5
    name: Rain
    steps:
      - { file: rain.wav, loop: 2, gain: -12, fade: 4 s, curve: power }
      - { change: [rain, 1-2], azimuth: -60, wait: 1 }
      - { stop: rain }
      - set: { volume: -6 dB, source/1/mute: true }
      - { trajectory: 1, source: 1, repetitions: forever, scale: [1, 2, 3] }
      - do: recall cue 2
lists:
  - { id: 1, player: 2, loop: true, cues: [1.5, { cue: 1.5, follow: sound }] }
trajectories:
  - { id: 1, points: [{ time: 0, x: -1000 }, { time: 2, y: 1000 }] }
  - { id: 2, duration: 8, to: 2 * pi, x: 1000 * sin(t) }
controls:
  - { osc: /fader, point: volume, range: [-60, 0], feedback: 127.0.0.1:8000 }
  - { osc: /pad, press: recall cue 12, release: stop }`;
  expect(readCues(sample).errors).toEqual([]);
  await fuzzText(sample, 300, (text) => {
    const { book, errors } = readCues(text);
    if (errors.length === 0) expect(hasNaN(book)).toBe(false);
  });
});

it('reads or refuses a garbled formula', () =>
  fuzzText('-1000 * sin(2 * pi * t) + max(t, 1) ^ 2 / (3 % t)', 300, (text) =>
    resultOrRefusal(() => expect(parseFormula(text)(0.5)).toBeTypeOf('number')),
  ));

it('reads or refuses a garbled triset map', async () => {
  const sample = `version: 1
nodes:
  - { name: a, x: -1000, y: 1000, output: 1 }
  - { name: b, x: 1000, y: 1000, output: 2 }
  - { name: v, type: virtual, x: 0, y: 0, links: [a, b] }
  - { name: off, type: silent, x: 0, y: -1000 }
  - { name: sub, type: derived, output: 3, links: { a: 0.5 } }
trisets: [[a, b, v], [b, v, off]]`;
  await buildMap([sample]);
  await fuzzText(sample, 150, (text) =>
    resultOrRefusal(async () =>
      expect((await buildMap([text])).at(100, 500).every(Number.isFinite)).toBe(true),
    ),
  );
});

it('plays in order or refuses a garbled score', async () => {
  const file = fileOf('');
  onTestFinished(() => drafts.clear());
  await fuzzText('2 /a 1 "b c" # d\n\n0.5 /b -inf;\n1e1 /c “x” // y\n1 /d', 300, (text) => {
    drafts.set(file, Buffer.from(text));
    const problems = new Problems();
    const score = readScore(file, problems);
    for (let line, last = 0; problems.errors.length === 0 && (line = score.next());) {
      expect(line.time).toBeGreaterThanOrEqual(last);
      last = line.time;
    }
  });
});

it.each(['utf8', 'latin1', 'utf16le'] as const)('reads or refuses garbled %s', (encoding) =>
  fuzzBytes(Buffer.from('<?xml encoding="x"?>\r\nBühne é 30°', encoding), 99, 100, (bytes) =>
    resultOrRefusal(() => expect(textOfBytes(bytes, 'a')).not.toMatch(/[\0\r]/)),
  ),
);

describe('a sound file with a garbled header', () => {
  const sound = [1, 2].map((seed) => encoders.noise(300, 16, seed));

  it.each([
    ['WAV', wavBytes(sound)],
    ['RIFX', encoders.rifxBytes(sound, 16, RATE)],
    ['Wave64', encoders.wave64Bytes(sound)],
    ['AIFF', encoders.aiffBytes(sound, 16, RATE)],
    ['CAF', encoders.cafBytes(sound, 16, RATE)],
    ['AU', encoders.auBytes(sound, RATE)],
    ['FLAC', encoders.flacBytes(sound, 16, RATE)],
    ['MP3', fixture('short.mp3')],
  ])('plays finite samples or is refused by name: %s', async (_, sample) => {
    const file = fileOf('');
    await fuzzBytes(sample, 120, 40, (bytes) =>
      resultOrRefusal(async () => {
        fs.writeFileSync(file, bytes);
        const opened = await openSoundFile(file, 'the sound', RATE, { plugins: BUILT_IN }).catch(
          (error: Error) => (expect(error.message).toContain('the sound'), Promise.reject(error)),
        );
        const samples = await readRange(opened, 0, 0, Math.min(opened.frames, 500)).finally(() =>
          opened.close(),
        );
        expect(samples.every(Number.isFinite)).toBe(true);
      }),
    );
  });
});
