import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { makeShow, RATE, tempFolder, wavBytes } from '../support/show.js';
import { deskShow } from './desk.js';
import { fingerprint, holdRender, holdSound, STEP, stepNames, walkScore } from './fingerprint.js';
import { frozenText, play, thaw } from './pin.js';

describe('the released examples', () => {
  it('plays the demo', async () => {
    holdRender('demo', (await play(thaw('shows/demo'), 8)).channels, 0.25);
  });

  it('plays the demo on headphones', async () => {
    const { channels } = await play(thaw('shows/demo'), 2, '', '--headphones');
    holdRender('demo-headphones', channels, 0.25);
  });

  it('plays the theatre to its score', async () => {
    const score = frozenText('shows/theatre/performance.txt');
    holdRender('theatre', (await play(thaw('shows/theatre'), 64, score)).channels, 0.5);
  });
});

it.each(['gain', 'signal', 'transform', 'hooks'])(
  'plays a plugin that the release made from its %s template',
  async (template) => {
    const plugin = `plugins/periphon-old-${template}`;
    const score = template === 'hooks' ? frozenText(`${plugin}/example/score.txt`) : '';
    const { channels } = await play(path.join(thaw(plugin), 'example'), 4, score);
    holdRender(`template-${template}`, channels, 0.25);
  },
);

it('plays a cue file that its editor has changed', async () => {
  const show = deskShow({ 'Projects/P/cues.yaml': frozenText('edited-cues.yaml') });
  const score = '0.2 /go\n0.6 /go\n1 /go\n1.4 /go\n1.8 /recall 0 13\n2.2 /recall 1 2';
  holdRender('edited-cues', (await play(show, 2.6, score)).channels, 0.2);
});

it('replays a score that it recorded', async () => {
  const { channels, stderr } = await play(deskShow(), 3, frozenText('recorded-score.txt'));
  expect(stderr).not.toContain('dropped');
  holdRender('recorded-score', channels, 0.1);
});

it('swaps through every stock panner, with its crossfade', async () => {
  const patches = ['panaz', 'dbap', 'ambisonic 3', '3d.icstambipanning', 'triset', '3d.vbap'];
  const score = walkScore(patches.map((patch) => `/P/panner/patch panner.${patch}`));
  const sources = [
    { signal: 'dc', gain: -6, azimuth: { lfo: 'saw', hz: 1, min: -180, max: 180 } },
    { signal: 'sine 500', gain: -12, azimuth: 70, spread: 0.3 },
  ];
  holdRender('swaps', (await play(makeShow({ sources }), 0.7, score)).channels, 0.02);
});

/** The same noise on every run and in every version, as hardware input 1. */
function noiseFile(seconds: number) {
  let seed = 7;
  const next = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  const samples = Float32Array.from({ length: Math.ceil(seconds * RATE) }, next);
  return path.join(tempFolder({ 'noise.wav': wavBytes([samples]) }), 'noise.wav');
}

async function holdWalk(name: string, show: string, lines: string[], unheld = /^$/) {
  const names = stepNames(lines);
  const seconds = names.length * STEP;
  const { channels } = await play(show, seconds, walkScore(lines), '--input', noiseFile(seconds));
  const steps = names.map((at, i) => [at, fingerprint(channels, i * STEP, STEP)]);
  holdSound(name, Object.fromEntries(steps.filter(([at]) => !unheld.test(String(at)))));
}

const NOISY = { configs: 'Inputs = 1', sources: [{ input: 1, azimuth: 20, spread: 0.7 }] };

const HALL = `speakers:
  - { azimuth: 45, distance: 3, trim: -3 }
  - { azimuth: -45, distance: 4, delay: 2.5 }
  - { azimuth: -135, distance: 5, trim: 2, delay: 1, highpass: 200 }
  - { azimuth: 135, distance: 2.5 }
  - { role: subwoofer, distance: 3.5, trim: -2 }
`;
const SWAP_PAIRS = ['0 1 1', '1 0 0.5', '2 2 1', '3 3 -1', '4 4 1'].map((cell) => `msg = ${cell}`);
const MATRIX = `use_transform = 1\nTransform {\npatch = matrix~ 5 5 1.\n${SWAP_PAIRS.join('\n')}\n}`;

it.each([
  ['trims', ''],
  ['aligned', 'align = 1\ncrossover = 120'],
  ['transformed', `align = 1\ncrossover = 120\n${MATRIX}`],
])('tunes a room through moves and panner swaps: %s', async (name, lines) => {
  const panner = `patch = panner.3d.vbap\nlayout = hall.yaml\n${lines}`;
  const show = makeShow({ ...NOISY, panner, outputs: 5, files: { 'hall.yaml': HALL } });
  // The release cut the room's delays and filters short in a swap, so only what follows one is held.
  await holdWalk(
    `room-${name}`,
    show,
    [
      '/P/source/1/aed -135 0 1',
      '/P/source/1/spread 1',
      '/P/source/1/spread 0.2',
      '/P/panner/patch panner.dbap',
      '/P/source/1/aed 100 0 1',
      '/P/panner/patch panner.ambisonic 1',
      '/P/source/1/aed 0 0 1',
    ],
    /panner\/patch/,
  );
});

const EQ_TYPES = 'peak lowshelf highshelf lowpass highpass bandpass notch allpass'.split(' ');

it.each(['input', 'output'])("has an %s strip's EQ, delay and levels", async (side) => {
  const rig = 'Project {\noutput_channels = 1\n}';
  const sources = [{ input: 1, to: 'out 1' }];
  const settings = [
    ...['eq/1/gain 9', 'eq/1/frequency 2000', 'eq/1/q 2'],
    ...EQ_TYPES.map((type) => `eq/1/type ${type}`),
    ...['eq/8/gain -12', 'eq/1/enabled 0', 'eq/enabled 0', 'eq/enabled 1'],
    ...['delay 10', 'delay 0.51', 'delay 30', 'delay/enabled 0', 'delay/enabled 1'],
    ...['level -3', 'trim -2', 'offset/1 -1', 'offset/5 4', 'invert 1', 'flip 1'],
    ...['cut 1', 'cut 0', 'mute 1', 'mute 0'],
  ];
  const lines = settings.map((setting) => `/AM/Set ${side}/1/${setting}`);
  await holdWalk(`${side}-strip`, makeShow({ ...NOISY, rig, sources, outputs: 1 }), lines);
});

it('limits all outputs together, lets go, and plays test noise', async () => {
  const configs = 'Inputs = 1\nLimiterLevel = -6';
  const panner = 'patch = panner.3d.vbap\nlayout = stereo';
  const show = makeShow({ configs, panner, outputs: 2, sources: [{ input: 1, azimuth: 15 }] });
  const gains = [6, 24, 24, -6, -6, -6, -6, -6, -Infinity];
  await holdWalk('limiter', show, [
    ...gains.map((gain) => `/P/source/1/gain ${gain}`),
    ...['output 2', 'level -30', 'output 0'].map((setting) => `/AM/Set system/test/${setting}`),
  ]);
});
