// The show of the chaos run: /Still, which nothing touches, and /V, to which everything happens.
import fs from 'node:fs';
import path from 'node:path';
import { SCRATCH } from './measure.js';
import { RATE } from './work.js';

/** /V pans over the first four, and plays its sources `a` and `b` on the next two. */
export const OUTPUTS = { a: 4, b: 5, still: 6, count: 7 } as const;
/** What every sound file of /V holds. */
export const LEVEL = 0.125;
/** /Still plays a ramp of so many frames, over and over, so that each sample says where it is. */
export const RAMP_FRAMES = 4096;
export const rampAt = (frame: number): number => (1 + (frame % RAMP_FRAMES)) / (2 * RAMP_FRAMES);

/** A mono file of floats, or of 16 bits: either is loud noise if it is read as the other. */
export function wav(frames: number, sample: (frame: number) => number, bytes: 2 | 4): Buffer {
  const file = Buffer.alloc(44 + bytes * frames);
  file.write('RIFF....WAVEfmt ....................data');
  const fields = { 4: file.length - 8, 16: 16, 24: RATE, 28: RATE * bytes, 40: bytes * frames };
  for (const [at, value] of Object.entries(fields)) file.writeUInt32LE(value, Number(at));
  for (const [at, value] of Object.entries({ 20: bytes - 1, 22: 1, 32: bytes, 34: 8 * bytes }))
    file.writeUInt16LE(value, Number(at));
  for (let i = 0; i < frames; i++) {
    if (bytes === 4) file.writeFloatLE(sample(i), 44 + 4 * i);
    else file.writeInt16LE(32768 * sample(i), 44 + 2 * i);
  }
  return file;
}

export const content = (azimuth: number): string => `sources:
  - name: a
    file: a.wav
    loop: true
    to: out 1
  - name: moved
    file: b.wav
    loop: true
    azimuth: ${azimuth}
  - name: b
    file: b.wav
    loop: true
    inserts: [{ patch: delay 1, name: late }]
    to: out 2
`;

export const CONTENT = 'Projects/V/project.yaml';
export const SHOW_CONFIG = 'am_config.txt';

/** The mixer waits 0.7 s for a late project, so a busy machine slows the show and drops nothing. */
const DEEP_BUFFERS = 'BufferSize = 512\nRenderAhead = 8\nDeviceQueue = 64';

/** What may be damaged. */
export const filesOfV = (): Record<string, string | Buffer> => ({
  [SHOW_CONFIG]: `Configs {\nOutputs = 1-7\nMasterLevel = 0\nLimiterLevel = 24\n${DEEP_BUFFERS}\n}\nProjects {\n/Still = Still autoload\n/V = V autoload\n}\n`,
  [CONTENT]: content(0),
  'Projects/V/V_config.txt':
    'Project {\noutput_channels = 5-6\n}\nPanner {\npatch = panner.3d.vbap\nlayout = rig.yaml\noutput_channels = 1-4\n}\n',
  'Projects/V/rig.yaml': `speakers:\n${[0, 90, 180, -90].map((at) => `  - azimuth: ${at}\n`).join('')}`,
  'Projects/V/cues.yaml':
    'version: 1\ncues:\n  - id: 1\n  - id: 2\n  - id: 3\nlists:\n  - id: 1\n    cues:\n      - 1\n      - 2\n      - 3\n',
  // Too long to be held in memory.
  'Projects/V/a.wav': wav(20 * RATE, () => LEVEL, 4),
  'Projects/V/b.wav': wav(RATE / 10, () => LEVEL, 4),
});

export function writeChaosShow(): string {
  const folder = fs.mkdtempSync(path.join(SCRATCH, 'chaos-'));
  const files = {
    ...filesOfV(),
    'Projects/Still/Still_config.txt': 'Project {\noutput_channels = 7\n}\n',
    'Projects/Still/project.yaml': 'sources: [{ file: ramp.wav, loop: true, to: out 1 }]',
    'Projects/Still/ramp.wav': wav(RAMP_FRAMES, rampAt, 4),
  };
  for (const [name, data] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), data);
  }
  return folder;
}
