import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { MANUAL_POINTS } from './support/cuestation-points.js';
import { deskShow, playDesk } from './support/desk.js';
import { RATE, ROOT } from './support/show.js';
import { largestDifference } from './support/sound.js';

/** The inputs repeat after this many frames, so the outputs do too until something changes. */
const PERIOD = 960;
/** Seconds for each point. */
const TURN = 0.3;

const MAP = `version: 1
nodes:
  - { name: a, x: -1000, y: 1000, output: 3 }
  - { name: b, x: 1000, y: 1000, output: 4 }
  - { name: c, x: 0, y: -1000, output: 3 }
trisets: [[a, b, c]]`;

function show(seconds: number, mixes?: object[]) {
  const wave = (sample: (phase: number) => number) =>
    Float32Array.from({ length: seconds * RATE }, (_, i) => sample((i % PERIOD) / PERIOD));
  return deskShow({
    inputs: [
      wave((phase) => (phase < 0.3 ? 0.5 : 0.02) * Math.sin(40 * Math.PI * phase)),
      wave((phase) => 0.9 * Math.sin(20 * Math.PI * phase)),
    ],
    panner: 'patch = panner.triset layout map.yaml',
    sources: [1, 2].map((input) => ({
      input,
      azimuth: 90 - 90 * input,
      to: ['panner', `aux ${input}`],
    })),
    mixes,
    files: { 'map.yaml': MAP },
  });
}

/** A point, a value that must be heard, and what has to be set for it to matter. */
type Trial = readonly [
  address: string,
  value: string | number,
  given?: Record<string, string | number>,
];

const fader = (strip: string, given = {}): Trial[] =>
  Object.entries({ Level: -6, Trim: -6, Mute: 'true', Solo: 'true', Invert: 'true' }).map(
    ([point, value]) => [`${strip} ${point}`, value, given],
  );

const groups = (strip: string): Trial[] =>
  [1, 2].map((layer) => [`${strip} VGroup ${layer}`, 0, { 'VGroup 1 Level': -6 }]);

function channel(strip: string): Trial[] {
  const [eq, band] = [`${strip} EQ 1`, `${strip} Dynamics 1`];
  const enable = `${band} ${strip === 'Input 1' ? 'BandEnabled' : 'Band Enabled'}`;
  const boosted = { [`${eq} Level`]: 9 };
  const squeezed = { [enable]: 'true', [`${band} AttackTime`]: 6, [`${band} ReleaseTime`]: 24 };
  const [linkTo, linkOn] = ['Channel', 'Enable'].map((word) => `${strip} Dynamics Link ${word}`);
  const dynamics = {
    Type: 'gate',
    Threshold: -40,
    Ratio: 20,
    AttackTime: 60,
    Hold: 60,
    ReleaseTime: 120,
    Level: 6,
  };
  return [
    ...fader(strip),
    ...groups(strip),
    [`${strip} Channel Enable`, 'false'],
    [`${strip} Delay`, 3],
    [`${strip} Delay Enable`, 'false', { [`${strip} Delay`]: 3 }],
    [`${strip} EQ Enable`, 'false', boosted],
    [`${eq} Level`, 9],
    ...Object.entries({ BandEnabled: 'false', Type: 'notch', Frequency: 300, Q: 8 }).map(
      ([point, value]): Trial => [`${eq} ${point}`, value, boosted],
    ),
    [enable, 'true'],
    ...Object.entries(dynamics).map(([point, value]): Trial => [
      `${band} ${point}`,
      value,
      squeezed,
    ]),
    [linkTo, 1, { ...squeezed, [linkOn]: 'true' }],
    [linkOn, 'true', { ...squeezed, [linkTo]: 1 }],
    [`${strip} Listen 1 Enable`, 'true'],
  ];
}

const SENT = { 'Input 1 Aux 1 Level': 0, 'Input 1 Level': -6 };
const ASSIGNED = { 'Input 1 Assign 1 Enable': 'true' };
const GROUPED = { 'Input 1 VGroup 1': 0 };

const TRIALS: Trial[] = [
  ...['Input 1', 'Output 1', 'Aux 1'].flatMap(channel),
  ...fader('Bus 1'),
  ...groups('Bus 1'),
  ...fader('VGroup 1', GROUPED),
  ['VGroup 1 Listen Enable', 'true', GROUPED],
  ['Input 1 Aux 1 Level', 0],
  ['Input 1 Aux 1 Pan', 0.5, SENT],
  ['Input 1 Aux 1 AffectPost', 'false', SENT],
  ['Input 1 Assign 1 Enable', 'true'],
  ['Input 1 Assign 1 Index', 1, ASSIGNED],
  ['Input 1 Pan', 0, ASSIGNED],
  ['Bus 1 Output 1 Level', 0],
  ['Bus 1 SpaceMap A', 2],
  ['Bus 1 SpaceMap B', 1, { 'Bus 1 Trajectory Pan': 1 }],
  ['Bus 1 Trajectory Pan', 1],
  ['Bus 1 Trajectory Divergence', 50],
  ['Bus 1 Trajectory Level', -6],
  ['Bus 1 Position', '500 0'],
  ...Object.entries({ Level: -6, Trim: -6, Mute: 'true', 'Aux Mute': 'true' }).map(
    ([point, value]): Trial => [`System ${point}`, value],
  ),
];

const ask = (addresses: readonly string[]) => addresses.map((one) => `0 ${one}?`).join('\n');

it("answers the manual's control points, and the docs account for each that it does not", () => {
  expect(new Set(MANUAL_POINTS).size).toBe(252);
  const { got } = playDesk(
    show(0.1, [{ name: 'hall', inserts: ['reverb'] }]),
    ask(MANUAL_POINTS),
    0.01,
  );
  const missing = MANUAL_POINTS.filter((address) => !got.has(address));
  expect(MANUAL_POINTS.length - missing.length).toBeGreaterThanOrEqual(212);

  const page = fs.readFileSync(path.join(ROOT, 'docs/cuestation.md'), 'utf8');
  const named = [...page.matchAll(/`([^`\n]+)`/g)].map(([, text]) => text);
  const listed = named.map((text) => text.replace(/\b[a-z]\b|\b\d+(-\d+)?/g, '#'));
  expect(missing.filter((address) => !listed.includes(address.replace(/\d+/g, '#')))).toEqual([]);
});

it('lets each level, switch and setting of the mixer be heard', () => {
  const addresses = TRIALS.map(([address]) => address);
  expect(addresses.filter((address) => !MANUAL_POINTS.includes(address))).toEqual([]);
  const duration = Math.ceil(TURN * TRIALS.length);
  const folder = show(duration);
  const { got: usual } = playDesk(folder, ask(addresses), 0.01);
  const lines = TRIALS.flatMap(([address, value, given = {}], turn) => {
    const set = (time: number, point: string, to: unknown) =>
      `${(turn * TURN + time).toFixed(2)} ${point} = ${String(to)}`;
    return [
      ...Object.entries(given).map(([point, to]) => set(0, point, to)),
      set(0.16, address, value),
      ...[address, ...Object.keys(given)].map((point) => set(0.26, point, usual.get(point))),
    ];
  });
  const { channels, output } = playDesk(folder, lines.join('\n'), duration);
  expect(output).not.toMatch(/warning|error/);
  const unheard = addresses.filter((_, turn) => {
    const period = (samples: Float32Array, time: number) =>
      samples.subarray(Math.round((turn * TURN + time) * RATE)).subarray(0, PERIOD);
    const change = (from: number, to: number) =>
      Math.max(...channels.map((one) => largestDifference(period(one, from), period(one, to))));
    return change(0.14, 0.24) < 0.003 + 20 * change(0.12, 0.14);
  });
  expect(unheard).toEqual([]);
});
