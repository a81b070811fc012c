import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { gainsAfter } from './support/patch.js';
import { degreesFrom, expectGains, layoutFile, layoutOf } from './support/rigs.js';
import { power, resultant, ring, type Rig } from './support/rigs.js';
import { largestStep, makeShow, render } from './support/show.js';

const fixture = (name: string) =>
  JSON.parse(fs.readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8'));

const place = ({ azimuth = 0, elevation = 0, spread = 0 }) => [
  `/P/source/1/aed ${azimuth} ${elevation} 1`,
  `/P/source/1/spread ${spread}`,
];

const showOn = (rig: Rig, patch: string) =>
  makeShow({
    panner: `patch = ${patch}\nlayout = rig.yaml`,
    outputs: rig.length,
    files: { 'rig.yaml': layoutFile(rig) },
  });

describe('VBAP, rendered', () => {
  const { layouts, cases, spreadCases, tolerance } = fixture('vbap');

  it.each(Object.keys(layouts))('matches Pd and SuperCollider on %s', (name) => {
    const { speakers } = layouts[name];
    const own = [...cases, ...spreadCases].filter(({ layout }) => layout === name);
    const steps = own.map((one) => place({ ...one, spread: (one.spread ?? 0) / 100 }));
    gainsAfter(showOn(speakers, 'panner.3d.vbap'), steps).forEach((gains, i) => {
      const { unique, deterministic, scUnique, why, azimuth, elevation } = own[i];
      expect(power(gains)).toBeCloseTo(1, 5);
      expect(Math.min(...gains)).toBeGreaterThanOrEqual(0);
      if (unique || deterministic) expectGains(gains, own[i].gains, tolerance);
      if (scUnique) expectGains(gains, own[i].scGains, tolerance);
      if (why !== 'coplanar') return;
      const heard = resultant(layoutOf(speakers), gains, 1);
      expect(degreesFrom(heard, azimuth, elevation)).toBeLessThan(0.01);
    });
  });

  it('leaves the LFE of 5.1 and an output without an angle silent', () => {
    const wide = [place({ spread: 1 })];
    const [surround] = gainsAfter(makeShow({ panner: 'patch = panner.surround 5.1' }), wide);
    expect(surround.map((gain) => Number(gain > 0))).toEqual([1, 1, 1, 0, 1, 1, 0, 0]);
    const panner = 'patch = panner.3d.vbap 8\nmsg = define_loudspeakers 2 315 0 45 90 180 225 270';
    const [seven] = gainsAfter(makeShow({ panner }), wide);
    expect(seven.map((gain) => Number(gain > 0))).toEqual([1, 1, 1, 1, 1, 1, 1, 0]);
  });
});

describe('ambisonic encoding, rendered', () => {
  const { cases, tolerance } = fixture('ambisonic');

  it.each([1, 3, 7])('matches SciPy at order %i', (order) => {
    const outputs = (order + 1) ** 2;
    const show = makeShow({ panner: `patch = panner.ambisonic.encode ${order}`, outputs });
    gainsAfter(show, cases.map(place)).forEach((gains, i) => {
      expectGains(gains, cases[i].gains.slice(0, outputs), tolerance);
    });
  });
});

describe('PanAz, rendered', () => {
  const { cases, tolerance } = fixture('panaz');

  it.each([...new Set<number>(cases.map(({ numChans }) => numChans))])(
    'matches SuperCollider on %i channels',
    (outputs) => {
      const own = cases.filter(({ numChans, edge }) => numChans === outputs && !edge);
      const steps = own.map((one) => [
        ...['level', 'width', 'orientation'].map((id) => `/P/panner/msg ${id} ${one[id]}`),
        `/P/source/1/coord ${one.pos}`,
      ]);
      const show = makeShow({ panner: `patch = panner.panaz ${outputs}`, outputs });
      gainsAfter(show, steps).forEach((gains, i) => expectGains(gains, own[i].gains, tolerance));
    },
  );

  it('circles with an LFO on pos, from its first sample and without a click', () => {
    const panner = 'patch = panner.panaz 4\nmsg = pos lfo saw hz 2 min -1 max 1';
    const { channels, at } = render(makeShow({ panner, outputs: 4 }), { duration: 1 });
    expect(power(at(0))).toBeCloseTo(1, 3);
    expectGains(at(0.3125), [0, 1, 0, 0], 0.03);
    expect(Math.max(...channels.map(largestStep))).toBeLessThan(0.001);
  });
});

describe('changing the patch line alone', () => {
  const patches = [
    'panner.3d.vbap',
    'panner.ambisonic 5',
    'panner.3d.icstambipanning',
    'panner.panaz',
  ];
  const dome: Rig = [...ring(8, 0, 10), ...ring(5, 45), [0, 90]];

  it.each(patches)('leaves sources on their speakers under %s', (patch) => {
    const steps = dome.map(([azimuth, elevation]) => place({ azimuth, elevation }));
    const loudest = gainsAfter(showOn(dome, patch), steps).map((g) => g.indexOf(Math.max(...g)));
    expect(loudest).toEqual([...dome.keys()]);
  });

  it('keeps speakers that a message defined, through one live swap after another', () => {
    const panner = 'patch = panner.3d.vbap 6\nmsg = define_loudspeakers 2 180 90 270 0 45 315';
    const show = makeShow({ panner, outputs: 6, sources: [{ signal: 'dc', azimuth: 90 }] });
    const swaps = patches.toReversed().map((patch) => [`/P/panner/patch ${patch}`]);
    const loudest = gainsAfter(show, swaps, 0.2).map((g) => g.indexOf(Math.max(...g)));
    expect(loudest).toEqual([2, 2, 2, 2]);
  });
});

it('decodes B-format in a transform as panner.ambisonic does', () => {
  const halves =
    'patch = panner.ambisonic.encode 3\nuse_transform = 1\nTransform {\npatch = ambisonic.decode 3\n}';
  const [apart, together] = [halves, 'patch = panner.ambisonic 3'].map((lines) => {
    const show = makeShow({ panner: `layout = 7.1.4\n${lines}`, outputs: 12 });
    return gainsAfter(show, [place({ azimuth: 70, elevation: 20 })])[0];
  });
  expectGains(apart, together, 1e-5);
  expect([power(apart), apart[3]]).toEqual([expect.closeTo(1, 1), 0]);
});

it('ramps matrix~ from the time of a scored message', () => {
  const transform = 'Transform {\npatch = matrix~ 2 2 1.\nmsg = 0 1 0.5\n}';
  const panner = `patch = panner.stereo\nuse_transform = 1\n${transform}`;
  const show = makeShow({ panner, outputs: 2, sources: [{ signal: 'dc', azimuth: 90 }] });
  const { at } = render(show, { score: '0.02 /P/panner/transform/msg 0 0 -1 40' });
  expectGains([0, 0.04, 0.07].flatMap(at), [0, 0.5, -0.5, 0.5, -1, 0.5], 0.001);
});
