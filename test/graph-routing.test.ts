import fs from 'node:fs';
import path from 'node:path';
import { assertConforms } from 'periphon/testing';
import { describe, expect, it } from 'vitest';
import { clicks, graphShow, near, RIG } from './support/graph.js';
import { page } from './support/plugin-docs.js';
import { largestStep, makeShow, peak, periphon, render, rms } from './support/show.js';

const HALF = 20 * Math.log10(0.5);
const dc = (more: object) => ({ signal: 'dc', ...more });
const impulse = (more: object) => ({ signal: 'impulse', ...more });

describe('inserts', () => {
  it('run in order, before the level, on sources, mixes and every path', () => {
    const show = graphShow(
      {
        sources: [
          dc({
            gain: HALF,
            inserts: [{ patch: 'times', parameters: { by: 4 } }, 'clip 2'],
            to: 'out 1',
          }),
          impulse({ inserts: ['delay 10', 'echo 5'], to: 'out 2' }),
          impulse({ to: 'none', sends: { hall: 0 } }),
          impulse({ to: ['panner', 'aux 1'] }),
        ],
        mixes: [{ name: 'hall', inserts: ['delay 20'], to: 'out 3' }],
      },
      {
        rig: `Project {\noutput_channels = 5-7\nInsert { patch = delay 1 }\n}
          Panner {\npatch = panner.3d.vbap\nlayout = ring 4\nInsert { patch = delay 2 }\nInsert {\npatch = times\nmsg = by 3\n}\n}
          Aux {\noutput_channels = 8\nInsert { patch = delay 3 }\n}`,
      },
    );
    const { channels, at } = render(show);
    expect(at(0.05)[4]).toBeCloseTo(1, 5);
    expect([0, 5, 6, 7].map((c) => clicks(channels[c]))).toEqual([
      [[2, 3]],
      [[16, 1]],
      [[21, 1]],
      [[3, 1]],
    ]);
    const converted = periphon(['convert', show]);
    expect(converted.status, converted.output).toBe(0);
    expect(fs.readFileSync(path.join(show, 'Projects/P/P_config.yaml'), 'utf8')).toMatch(
      /delay 2[^]*times/,
    );
    expect(render(show).channels).toEqual(channels);
  });

  it('have points that can be set, faded, modulated and bypassed, by place or by name', () => {
    const inserts = [{ patch: 'times', name: 'trim' }];
    const show = graphShow({
      sources: [
        dc({ name: 'a', inserts, to: 'out 1' }),
        dc({ to: 'none', sends: { hall: 0 } }),
        dc({ inserts, to: 'out 3' }),
      ],
      mixes: [{ name: 'hall', inserts, to: 'out 2' }],
    });
    const score = `0.1 /P/source/a/insert/trim/by 2
      0.1 /P/mix/hall/insert/1/by 3 0.2
      0.1 /P/source/3/insert/1/by lfo saw hz 1 min 0 max 4
      0.4 /P/source/1/insert/1/bypass 1
      0.4 /AM/Set /P/mix/hall/insert/trim/by lfo saw hz 1 min 3 max 7
      0.4 /P/source/3/insert/trim/msg by 5
      0.4 /P/source/a/insert/trim/bye 1`;
    const { at, channels, output } = render(show, { score, duration: 0.6 });
    expect(at(0.2).slice(4, 7)).toEqual(near([2, 2, 0.4], 1));
    expect(at(0.55).slice(4, 7)).toEqual(near([1, 3.6, 5], 1));
    expect(largestStep(channels[4].subarray(19000))).toBeLessThan(0.002);
    expect(output).toMatch(/Did you mean "by"\? times has: bypass, by/);
  });

  it('hand a patch whole numbers for an integer, in a fade too', () => {
    const show = graphShow({ sources: [dc({ inserts: ['steps'], to: 'out 1' })] });
    const { channels } = render(show, { score: '0 /P/source/1/insert/1/count 3.2 0.05' });
    expect([...new Set(channels[4])]).toEqual([0, 1, 2, 3]);
  });

  it('know where their source is, and are told of its jump once', () => {
    const show = graphShow({ sources: [dc({ inserts: ['where'], to: 'out 1', azimuth: 10 })] });
    const { channels, at } = render(show, { score: '0.04 /P/source/1/azimuth 50' });
    expect([at(0.03)[4], at(0.09)[4]]).toEqual(near([0.001, 0.005], 6));
    expect(channels[4].filter((x) => x > 0.1)).toEqual(new Float32Array(64).fill(0.5));
  });

  it('give the stock EQ its bands', () => {
    const sine = (parameters: object, out: number) => ({
      signal: 'sine 1000',
      inserts: [{ patch: 'eq', parameters }],
      to: `out ${out}`,
    });
    const show = graphShow({
      sources: [
        sine({}, 1),
        sine({ gain: -12 }, 2),
        sine({ gain: 3, gain8: 3 }, 3),
        sine({ type2: 'lowpass' }, 4),
      ],
    });
    const levels = render(show, { duration: 0.2 })
      .channels.slice(4)
      .map((one) => 20 * Math.log10(rms(one.subarray(4800)) * Math.SQRT2));
    expect(levels).toEqual(near([0, -12, 6, -3.01], 1));
  });
});

describe('sends and mixes', () => {
  it('take a send after the level, or before it but after the mute', () => {
    const show = graphShow({
      sources: [
        dc({ gain: HALF, to: 'none', sends: { post: HALF, pre: { level: HALF, pre: true } } }),
      ],
      mixes: ['post', 'pre', 'unused'].map((name, m) => ({ name, to: `out ${m + 1}` })),
    });
    const score = `0.1 /P/source/1/send/unused 0\n0.1 /P/mix/pre/gain ${HALF}\n0.2 /P/source/1/mute\n0.3 /P/source/1/mute 0\n0.3 /P/source/1/stop`;
    const { at, channels } = render(show, { score, duration: 0.4 });
    expect(at(0)).toEqual(near([0, 0, 0, 0, 0.25, 0.5, 0, 0]));
    expect(at(0.15).slice(4, 7)).toEqual(near([0.25, 0.25, 0.5]));
    expect([at(0.25), at(0.39)].flat()).toEqual(near(new Array(16).fill(0)));
    expect(Math.max(...channels.map(largestStep))).toBeLessThan(0.001);
  });

  it('lead to the speakers, the panner and each other', () => {
    const show = graphShow({
      sources: [dc({ to: 'none', sends: { all: 0 } })],
      mixes: [
        { name: 'last', to: 'out 1', gain: HALF },
        { name: 'all' },
        { name: 'wide', inserts: ['wide'], to: 'speakers' },
        { name: 'placed', to: ['panner', 'mix last'], azimuth: 180 },
      ],
    });
    const score = `0.1 /P/source/1/send/* -inf\n0.1 /P/source/1/send/wide 0
      0.2 /P/source/1/send/* -inf\n0.2 /P/source/1/send/placed 0\n0.3 /P/mix/placed/aed -90 0 1`;
    const { at } = render(show, { score, duration: 0.4 });
    expect([0.05, 0.15, 0.25, 0.35].map((time) => at(time).slice(0, 5))).toEqual(
      [
        [0.5, 0.5, 0.5, 0.5, 0],
        [1, 2, 3, 4, 0],
        [0, 0, 1, 0, 0.5],
        [0, 1, 0, 0, 0.5],
      ].map((row) => near(row)),
    );
  });
});

describe('room tuning', () => {
  const files = {
    'room.yaml':
      'speakers: [{azimuth: 45, trim: -20}, {azimuth: -45}, {azimuth: 0, role: subwoofer}, {azimuth: 180, delay: 5}]',
  };
  const panner = (lines: string) =>
    `Panner {\npatch = panner.3d.vbap\nlayout = room.yaml\n${lines}\n}`;
  const spread = 1 / Math.sqrt(3);

  it.each(['', 'use_transform = 1\nTransform { patch = times }'])(
    'acts on a mix, which passes no transform: %j',
    (lines) => {
      const project = {
        sources: [impulse({ to: 'none', sends: { hall: 0 } })],
        mixes: [{ name: 'hall' }],
      };
      const show = graphShow(project, { rig: panner(lines), files });
      const { channels } = render(show, { score: lines && '0 /P/panner/transform/msg by 9' });
      expect(channels.slice(0, 4).map(clicks)).toEqual([
        [[0, 0.0577]],
        [[0, 0.5774]],
        [],
        [[5, 0.5774]],
      ]);
    },
  );

  it("follows the panner's inserts", () => {
    const show = graphShow(
      { sources: [dc({ azimuth: 45 })] },
      { rig: panner('Insert { patch = clip 0.5 }'), files },
    );
    expect(render(show).at(0.05)[0]).toBeCloseTo(0.05, 5);
  });

  it('gives an aux path that ends at the speakers the crossover too', () => {
    const rig = `${panner('crossover = 100')}\nAux {\nnum_outputs = 1\noutput_channels = 5-8\nuse_transform = 1\nTransform { patch = wide }\n}`;
    const show = graphShow(
      { sources: [dc({ to: ['aux 1', 'speakers'], gain: -20 })] },
      { rig, files },
    );
    expect(render(show, { duration: 0.3 }).at(0.29)).toEqual(
      near([0, 0, 0.3 * spread, 0, 0, 0, 0.6, 0]),
    );
  });
});

describe('latency', () => {
  it('is made up for on every parallel path, in a bypass, and in a side-chain', () => {
    const show = graphShow(
      {
        sources: [
          impulse({ name: 'slow', inserts: ['late 48'], sends: { hall: 0 }, to: 'out 1' }),
          impulse({ name: 'plain' }),
          impulse({ inserts: [{ patch: 'late 24', bypass: true }], to: 'out 3' }),
          impulse({ inserts: [{ patch: 'key', sidechain: 'slow' }], to: 'out 4' }),
        ],
        mixes: [
          {
            name: 'hall',
            inserts: ['late 96', { patch: 'key', sidechain: 'plain' }],
            to: ['out 2', 'panner'],
            azimuth: 180,
          },
        ],
      },
      { rig: RIG.replace('ring 4', 'ring 4\nInsert { patch = late 48 }') },
    );
    const { channels } = render(show, { score: '0 /P/source/plain/output/2 0' });
    expect(channels.map(clicks)).toEqual(
      [1, 1, 1, 0, 1, 1, 1, 1].map((on) => (on ? [[4, 1]] : [])),
    );
    expect(periphon(['check', show]).stdout).toContain('every path is 192 frames late (4.0 ms)');
  });
});

it('gives each source its own value for a parameter of the panner, or else the common one', () => {
  const sources = [dc({ parameters: { output: 3 } }), dc({ gain: HALF })];
  const show = graphShow({ sources }, { rig: RIG.replace('panner.3d.vbap', 'pick') });
  const { at } = render(show, {
    score: '0.1 /P/panner/msg output 2\n0.2 /P/source/2/param/output 4',
    duration: 0.3,
  });
  expect([0.05, 0.15, 0.25].map((time) => at(time).slice(0, 4))).toEqual(
    [
      [0.5, 0, 1, 0],
      [0, 0.5, 1, 0],
      [0, 0, 1, 0.5],
    ].map((row) => near(row)),
  );
});

describe('check', () => {
  it('prints the graph', () => {
    const show = graphShow({
      sources: [
        dc({
          name: 'voice',
          inserts: ['delay 100', { patch: 'eq', name: 'tone' }],
          sends: { hall: -12 },
        }),
      ],
      mixes: [{ name: 'hall', inserts: ['echo 50'] }],
    });
    const { stdout } = periphon(['check', show]);
    expect(stdout).toContain(
      'source  voice: dc -> delay 100 -> tone: eq -> panner, send hall -12 dB',
    );
    expect(stdout).toContain('mix     hall: sends -> echo 50 -> speakers');
  });

  it.each([
    [
      {
        mixes: [
          { name: 'a', to: 'mix b' },
          { name: 'b', to: 'mix c' },
          { name: 'c', to: 'mix a' },
        ],
      },
      [/loop: mix a -> mix b -> mix c -> mix a/],
    ],
    [
      { mixes: [{ name: 'a', inserts: [{ patch: 'key', sidechain: 'mix a' }] }] },
      [/loop: mix a -> mix a/],
    ],
    [
      {
        sources: [dc({ name: 's', inserts: [{ patch: 'key', sidechain: 'mix a' }] })],
        mixes: [{ name: 'a' }],
      },
      [/loop: source s -> mix a -> source s/],
    ],
    [
      { sources: [dc({ sends: { hal: 0 } })], mixes: [{ name: 'hall' }] },
      [/no mix "hal"[^]*Did you mean "hall"/],
    ],
    [
      {
        sources: [
          dc({
            inserts: [
              'dealy 1',
              'delay soon',
              'panner.panaz',
              'wide',
              { patch: 'eq', sidechain: '2' },
              { patch: 'eq', parameters: { gian: 1 } },
            ],
          }),
          dc({ inserts: [{ patch: 'steps', parameters: { count: 1.5 } }] }),
          dc({ inserts: [{ name: 'x' }], to: ['none', 'panner'] }),
        ],
      },
      [
        /Did you mean "delay"/,
        /delay in ms cannot be "soon"/,
        /is a panner, not an insert/,
        /wide has 4 outputs/,
        /eq takes no side-chain/,
        /no message or parameter "gian"/,
        /count cannot be 1.5/,
        /this insert has no patch/,
        /none beside a destination/,
      ],
    ],
  ])('refuses a faulty graph, with file and line: %#', (project, errors) => {
    const { status, stderr } = periphon(['check', graphShow({ sources: [dc({})], ...project })]);
    expect(status).toBe(1);
    for (const error of errors) expect(stderr).toMatch(error);
    expect(stderr.match(/project\.yaml:\d+: /g)).toHaveLength(errors.length);
  });
});

it('lets cues set, fade and track the new points, by name', () => {
  const cues = `version: 1
cues:
  - { id: 1, steps: [{ set: { source/a/insert/trim/by: 3, source/a/send/hall: 0 } }] }
  - { id: 2, steps: [{ set: { mix/hall/insert/1/by: 2 }, fade: 0.1 }] }
lists: [{ id: 1, cues: [1, 2] }]`;
  const show = graphShow(
    {
      sources: [dc({ name: 'a', inserts: [{ patch: 'times', name: 'trim' }], to: 'none' })],
      mixes: [{ name: 'hall', inserts: ['times'], to: 'out 1' }],
    },
    { files: { 'Projects/P/cues.yaml': cues } },
  );
  const { at } = render(show, { score: '0.05 /do go\n0.1 /do go', duration: 0.25 });
  expect([0.04, 0.09, 0.15, 0.24].map((time) => at(time)[4])).toEqual(near([0, 3, 4.5, 6], 1));
});

it("refuses a project at an address that a plugin's messages have", () => {
  const { stderr } = periphon(['check', graphShow({}, { projects: '/am/Act = P' })]);
  expect(stderr).toMatch(/am_config.txt:\d+: the address "\/am\/Act" is taken/);
});

it("plays the manual's examples", async () => {
  const [, code] = /```ts\n([^]*?)```/.exec(page('architecture.md'))!;
  const [project, messages] = [/```yaml\n([^]*?)```/, /```\n(\/Hello[^]*?)```/].map(
    (block) => block.exec(page('mixing.md'))![1],
  );
  const files = { 'echo.ts': code, 'Projects/P/project.yaml': project };
  const score = messages.trim().replaceAll('/Hello', '0.4 /P');
  const { at, stderr } = render(makeShow({ files }), { score, duration: 0.5 });
  expect([at(0.3)[4], at(0.4)[4] !== 0, stderr]).toEqual([0, true, '']);
  const show = makeShow({
    configs: 'Plugins = echo.ts',
    files: { 'echo.ts': code },
    sources: [impulse({ inserts: ['echo'] })],
  });
  const { channels } = render(show, { score: '0.1 /P/panner/patch panner.panaz', duration: 0.3 });
  expect(clicks(channels[0])).toEqual([
    [0, 1],
    [250, 0.5],
  ]);
  await assertConforms(path.join(show, 'echo.ts'), { layouts: ['stereo'] });
});

it('starts a source at the level that comes with its start, and lets its inserts ring after a stop', () => {
  const sources = [[], ['times'], ['delay 30']].map((inserts, s) =>
    dc({ inserts, autoplay: false, to: `out ${s + 1}` }),
  );
  const score = '0.1 /P/source/*/play\n0.1 /P/source/*/gain -40\n0.2 /P/source/*/stop';
  const { channels, at } = render(graphShow({ sources }), { score, duration: 0.3 });
  expect(channels.slice(4, 7).map(peak)).toEqual(near([0.01, 0.01, 0.01]));
  expect(at(0.225).slice(4, 7)).toEqual(near([0, 0, 0.01]));
});

it("gives a duty to a show's own plugin before the stock one", () => {
  const files = {
    'mine/package.json': JSON.stringify({
      name: 'mine',
      type: 'module',
      periphon: { patches: ['halve'], duties: { strip: 'halve' } },
    }),
    'mine/index.js': `export default { name: 'mine', contract: 1, patches: { halve: { kind: 'signal', channels: 'parallel',
      parameters: { 'my/share': { type: 'float', min: 0, max: 1, default: 0.5 } },
      create: ({ parameters }) => ({ process: ([x], [y]) => y.set(x.map((one) => one * parameters['my/share'])) }) } } };`,
  };
  const { at } = render(makeShow({ configs: 'Plugins = mine', files }), {
    score: '0.05 /AM/Set output/1/my/share 0.25',
  });
  expect([at(0.04)[0], at(0.09)[0]]).toEqual(near([0.5, 0.25]));
});
