import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { builds, clicks, graphShow, near, RIG, widestGap } from './support/graph.js';
import {
  largestStep,
  periphon,
  RATE,
  readWav,
  render,
  wavBytes,
  writeFiles,
} from './support/show.js';

const dc = (more: object = {}) => ({ signal: 'dc', ...more });
const edit = (time: number, file = 'next.yaml', to = 'project.yaml') =>
  `${time} /edit ${file} ${to}\n${time} /AM/Reload`;
const next = (project: object) => ({ files: { 'Projects/P/next.yaml': JSON.stringify(project) } });
const swaps = (times: number[]) =>
  times
    .map((time, i) => `${time} /P/panner/patch ${i % 2 ? 'panner.3d.vbap' : 'panner.panaz'}`)
    .join('\n');

describe('a change disturbs only what it changes', () => {
  const ringing = {
    sources: [
      {
        name: 'a',
        signal: 'noise',
        gain: -12,
        inserts: ['delay 70', 'echo 31 0.8'],
        sends: { hall: -6 },
      },
      {
        name: 'b',
        signal: 'sine 220',
        gain: -12,
        inserts: [{ patch: 'eq', parameters: { frequency: 220, gain: 9, q: 20 } }],
        to: 'out 1',
      },
    ],
    mixes: [{ name: 'hall', inserts: ['echo 90 0.7', 'late 200'] }],
  };
  const rig = RIG.replace('ring 4', 'ring 4\nInsert { patch = echo 45 0.5 }');
  // These come while earlier builds are ringing out, and must reach them too.
  const controls =
    '0.5 /P/mix/hall/gain -9 0.1\n0.55 /P/volume -3\n0.6 /P/source/a/gain -20\n0.7 /P/source/a/insert/2/bypass';

  it('sounds the same through swaps in a row, some inside the last crossfade', () => {
    const show = graphShow(ringing, { rig });
    const plain = render(show, { score: controls, duration: 1 });
    const swapped = render(show, {
      score: `${swaps([0.2, 0.21, 0.23, 0.35, 0.45])}\n${controls}`,
      duration: 1,
    });
    expect(builds(swapped.output)).toBe(6);
    expect(widestGap(plain.channels, swapped.channels)).toBeLessThan(1e-4);
  });

  it('sounds the same through a reload that renumbers sources, mixes and inserts', () => {
    const [a, b] = ringing.sources;
    const renumbered = {
      sources: [{ signal: 'silence' }, b, { ...a, inserts: ['times', ...a.inserts] }],
      mixes: [{ name: 'first' }, ...ringing.mixes],
    };
    const show = graphShow(ringing, { rig, ...next(renumbered) });
    const before = '0.1 /P/source/a/insert/1/time 50\n0.1 /P/source/a/send/hall -3';
    const plain = render(show, { score: `${before}\n${controls}`, duration: 1 });
    const reloaded = render(show, {
      score: `${before}\n${edit(0.3)}\n${controls.replace('insert/2', 'insert/3')}`,
      duration: 1,
    });
    expect(builds(reloaded.output)).toBe(2);
    expect(widestGap(plain.channels, reloaded.channels)).toBeLessThan(1e-4);
  });

  it('lets what is removed ring out, after a long silence too', () => {
    const sources = [
      { name: 'kept', signal: 'impulse', inserts: ['delay 3000'], to: 'out 1' },
      {
        name: 'gone',
        signal: 'impulse',
        inserts: ['echo 1500 0.5'],
        to: 'out 2',
        sends: { hall: 0 },
      },
    ];
    const show = graphShow(
      { sources, mixes: [{ name: 'hall', inserts: ['delay 100'], to: 'out 3' }] },
      next({ sources: [{ ...sources[0], inserts: [] }] }),
    );
    const { channels } = render(show, { score: edit(0.1), duration: 3.2 });
    expect(channels.slice(4, 7).map(clicks)).toEqual([
      [[3000, 1]],
      [
        [1500, 1],
        [3000, 0.5],
      ],
      [
        [1600, 1],
        [3100, 0.5],
      ],
    ]);
  });

  it('gives a limiter the whole signal in both builds', () => {
    const show = graphShow({ sources: [dc({ inserts: ['clip 0.5', 'delay 10'] })] });
    const heard = render(show, { score: swaps([0.1]), duration: 0.3 }).channels[0].subarray(1000);
    expect([Math.min(...heard), Math.max(...heard)]).toEqual(near([0.5, 0.5]));
  });

  it('keeps filters and the dynamics behind them exactly as they were', () => {
    const eq = { patch: 'eq', parameters: { frequency: 110, gain: 9, q: 30 } };
    const show = graphShow(
      {
        sources: [
          { name: 'voice', signal: 'sine 110', inserts: [eq, 'limiter -26'], sends: { hall: 0 } },
          { signal: 'noise', inserts: [{ patch: 'key', sidechain: 'voice' }], to: 'out 1' },
        ],
        mixes: [{ name: 'hall', inserts: [eq, 'limiter -30', 'echo 20 0.5'], to: 'out 2' }],
      },
      {
        rig: RIG.replace('ring 4', 'ring 4\nInsert { patch = eq }\nInsert { patch = limiter -32 }'),
      },
    );
    const plain = render(show, { duration: 0.5 });
    const swapped = render(show, { score: swaps([0.1, 0.1, 0.12, 0.3]), duration: 0.5 });
    expect(builds(swapped.output)).toBe(5);
    expect(widestGap(plain.channels, swapped.channels)).toBeLessThan(2e-3);
    expect(widestGap(plain.channels.slice(0, 4), swapped.channels)).toBeLessThan(1e-4);
  });

  it('does not double a patch that sounds by itself', () => {
    const show = graphShow(
      { sources: [dc({ gain: -20, inserts: [] })] },
      { rig: RIG.replace('ring 4', 'ring 4\nInsert { patch = hum }') },
    );
    const { channels } = render(show, { score: swaps([0.1, 0.2]), duration: 0.3 });
    expect([Math.min(...channels[0]), Math.max(...channels[0])]).toEqual(near([0.225, 0.225]));
  });

  it('does not double such a patch on a source either', () => {
    const show = graphShow({ sources: [dc({ inserts: ['times', 'hum'], gain: -20 })] });
    const plain = render(show, { duration: 0.3 });
    const swapped = render(show, { score: swaps([0.1, 0.2]), duration: 0.3 });
    expect(builds(swapped.output)).toBe(3);
    expect(widestGap(plain.channels, swapped.channels)).toBeLessThan(1e-4);
  });

  it('keeps a tail through a mute that follows a swap', () => {
    const show = graphShow({ sources: [dc({ inserts: ['delay 500'], gain: -20 })] });
    const score = `${swaps([0.2])}\n0.3 /AM/Project/Mute /P\n0.4 /AM/Project/Unmute /P`;
    expect(render(show, { score, duration: 0.7 }).at(0.6)[0]).toBeCloseTo(0.1, 4);
  });

  it('builds nothing for a reload that changes cues, values or nothing, and does for new code', () => {
    const cues = (name: string) => `version: 1\ncues:\n  - { id: 1, name: ${name}, steps: [] }\n`;
    const show = graphShow(
      { sources: [dc({ inserts: ['times'] })] },
      {
        files: {
          'Projects/P/cues.yaml': cues('Old'),
          'Projects/P/renamed.yaml': cues('New'),
          'Projects/P/next.yaml': `# moved down\n\n${JSON.stringify({ sources: [dc({ inserts: ['times'], gain: -20, azimuth: 180 })] })}`,
          'Projects/P/a.json': '1',
        },
      },
    );
    const { output, at } = render(show, {
      score: `0.05 /AM/Reload\n${edit(0.1, 'renamed.yaml', 'cues.yaml')}\n${edit(0.2)}`,
      duration: 0.3,
    });
    expect(builds(output)).toBe(1);
    expect(at(0.29).slice(0, 4)).toEqual(near([0, 0, 0.1, 0]));
    expect(builds(render(show, { score: edit(0.05, 'a.json', 'b.json') }).output)).toBe(2);
  });
});

describe('a faulty insert', () => {
  it.each([
    ['throw', /bad \(stranger.js\) threw: too loud/],
    ['nan', /bad \(stranger.js\) made samples that are NaN/],
  ])('is named, even ahead of a delay, and its project restarts: %s', (how, message) => {
    const show = graphShow({
      sources: [
        dc({ inserts: [{ patch: 'times', parameters: { by: 0.5 } }, `bad ${how}`, 'delay 20'] }),
      ],
    });
    writeFiles(show, {
      'score.txt': '0.1 /P/source/1/insert/1/by 1\n0.2 /P/source/1/insert/1/by 0.25',
    });
    const [out, score] = ['out.wav', 'score.txt'].map((name) => path.join(show, name));
    expect(periphon(['render', show, '-o', out, '-d', '1', '--score', score]).output).toMatch(
      message,
    );
    const [heard] = readWav(out);
    expect(heard.every(Number.isFinite)).toBe(true);
    expect(heard[RATE - 1]).toBeCloseTo(0.25, 4);
  });
});

describe('a source that joins', () => {
  const files = {
    'ramp.wav': wavBytes([Float32Array.from({ length: 9600 }, (_, i) => 1 - i / 9600)]),
  };
  const project = {
    sources: [{ signal: 'sine 100', inserts: ['echo 30 0.5'], to: 'out 1' }],
    mixes: [{ name: 'hall', to: 'out 2' }],
  };

  it('starts at its own values on its very frame, with no build, and leaves without a click', () => {
    const show = graphShow(project, { files });
    const score = `0.1 /P/sources/add thunder file ramp.wav gain -20 azimuth 180 sends/hall 0
      0.1 /P/sources/add hum signal dc
      0.1 /P/source/hum/aed -90 0 1
      0.2 /P/sources/remove thunder
      0.2 /P/sources/remove hum
      0.3 /P/sources/add again file ramp.wav`;
    const { at, channels, output } = render(show, { score, duration: 0.4 });
    expect(builds(output)).toBe(1);
    expect([at(0.1 - 1 / RATE).slice(0, 4), at(0.1).slice(0, 4)]).toEqual([
      near([0, 0, 0, 0]),
      near([0, 1, 0.1, 0]),
    ]);
    expect([at(0.1)[5], at(0.15)[2]]).toEqual(near([0.1, 0.075]));
    expect(
      Math.max(...[1, 2, 5].map((c) => largestStep(channels[c].subarray(4801, 14399)))),
    ).toBeLessThan(0.002);
    expect([...at(0.3).slice(0, 4), at(0.3)[5]]).toEqual(near([1, 0, 0, 0, 0]));
    expect(widestGap([channels[4]], [render(show, { duration: 0.4 }).channels[4]])).toBe(0);
  });

  it('outlasts swaps and reloads, gets more room, and may bring inserts that ring out', () => {
    const many = Array.from(
      { length: 20 },
      (_, i) => `0.1 /P/sources/add s${i} signal dc gain -40`,
    );
    const score = `${many.join('\n')}\n0.1 /P/sources/add far signal dc to "out 3" inserts "delay 200"
      ${swaps([0.2])}\n0.3 /AM/Reload\n0.5 /P/sources/remove far`;
    const { at } = render(graphShow(project), { score, duration: 0.8 });
    expect([0.45, 0.69, 0.79].map((time) => [at(time)[0], at(time)[6]])).toEqual([
      near([0.2, 1]),
      near([0.2, 1]),
      near([0.2, 0]),
    ]);
  });

  it('is refused for what is wrong with it, and nothing else changes', () => {
    const score = [
      'add 1 signal dc',
      'add a file lost.wav',
      'add a file ../../../outside.wav',
      'add a signal dc sends/hal 0',
      'add a signal dc inserts "native x.so"',
      'add a signal dc',
      'add A signal dc',
      'remove 1',
    ].map((line) => `0.01 /P/sources/${line}`);
    const { output, at } = render(graphShow(project), { score: score.join('\n') });
    for (const refusal of [
      /needs a name/,
      /cannot find the file "lost.wav"/,
      /outside the show folder/,
      /no mix "hal"/,
      /a message may not ask for it/,
      /already has a source "A"/,
      /one of the project's own/,
    ])
      expect(output).toMatch(refusal);
    expect(at(0.09).slice(0, 4)).toEqual(near([1, 0, 0, 0]));
  });
});
