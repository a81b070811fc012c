import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { CUES, cueShow, expectNear, play } from './support/cues.js';
import { periphon, RATE, ROOT, wavBytes } from './support/show.js';

/** Cue n sets Bus a to -n dB, so that the level tells which cue ran last. */
const NUMBERED = `cues:\n${[1, 2, 3, 4, 5].map((n) => `  - { id: ${n}, steps: [set: { Bus a Level: -${n} }] }`).join('\n')}\n`;

const FADES = `cues:
  - id: 1
    steps:
      - { set: { "Bus a,c Level": -40 }, fade: 0.4 }
      - { set: { Bus b Level: -6 }, wait: 0.2 }
      - { stop: fx, wait: 0.3 }
`;

describe('a cue list player', () => {
  it('goes, moves within its list, recalls aside, and refuses to go past the end', () => {
    const commands = [
      '/go',
      '/moveby 1',
      '/go',
      '/recall 0 2',
      '/go',
      '/moveby 999',
      '/go',
      '/moveby 1',
      '/go',
      '/moveby -999',
      '/go',
    ];
    const score = commands.map((command, i) => `${i / 10} ${command}`).join('\n');
    const { level, output, got } = play(
      cueShow(NUMBERED),
      `${score}\n1.05 /get "Automation 1 Active Cue ID; Automation 1 Next CueEntry Index; Automation 1 Active CueList Size"`,
      1.1,
    );
    expectNear(
      commands.map((_, i) => -level(1, (i + 1) / 10)),
      [1, 1, 3, 2, 4, 4, 5, 5, 5, 5, 1],
    );
    expect(output).toContain('player 1 has reached the end');
    expect(got.map((line) => line.split(' = ')[1])).toEqual(['1', '1', '5']);
  });

  it('takes buttons and point cues, and ignores a Go that bounces but not one that a cue gives', () => {
    const show = cueShow(
      `go_guard: 100 ms\n${NUMBERED}  - { id: 2.1, steps: [set: { source/B/gain: –6 dB }, do: go] }`,
    );
    const score = `0 /cue/go 1.0\n0.02 /cue/go 1.0\n0.15 /cue/go 0.0\n0.2 /cue/go\n0.3 /go\n0.4 /go 1.0
0.4 /cue/5/start 1\n0.45 /cue/4/start 0\n0.5 /recall 0 ${Math.fround(2.1)}\n0.5 /cue/2.1/track
0.5 /get "Automation 1 Next Cue ID"`;
    const { level, output, got } = play(show, score, 0.6);
    expectNear(
      [0.2, 0.3, 0.4, 0.5, 0.6].map((time) => level(1, time)),
      [-1, -2, -3, -5, -2],
    );
    expect(level(2, 0.4)).toBeCloseTo(-6);
    expect(got).toEqual(['Automation 1 Next Cue ID = 2.1']);
    expect(output).toMatch(/Go is ignored: it came 20 ms after[^]*send \/cue\/go/);
  });

  it('follows on by itself, beside a second player that loops until it is stopped', () => {
    const show =
      cueShow(`${NUMBERED}  - { id: 6, steps: [{ set: { Bus a Level: -6 }, wait: 0.1, fade: 0.1 }] }
  - { id: 7, steps: [set: { Bus b Level: -7 }] }
  - { id: 8, name: Eight, steps: [set: { Bus b Level: -8 }] }
lists:
  - { id: 1, cues: [{ cue: 1, follow: 0.2 }, { cue: 6, follow: end }, { cue: 2, follow: 5 }, 3, 4] }
  - { id: 2, player: 2, loop: true, cues: [{ cue: 7, follow: 0.1 }, { cue: eight, follow: 0.1 }] }`);
    const { level } = play(show, '0 /go 127\n0.35 /stop 1\n0.5 /go', 0.7);
    expectNear(
      [0.3, 0.4, 0.5, 0.7].map((time) => level(1, time)),
      [-1, -6, -2, -3],
    );
    expectNear(
      [0.1, 0.2, 0.3, 0.4, 0.5].map((time) => level(2, time)),
      [-7, -8, -7, -8, -8],
    );
  });

  it.each([
    ['/stop', [-10, 0, -10], 1],
    ['/do fades cancel', [-10, 0, -10], 0],
    ['/do fades finish', [-40, -6, -40], 0],
  ])('ends fades and waits on %s', (command, levels, fx) => {
    const { level, at } = play(cueShow(FADES), `0 /go\n0.1 ${command}`, 0.5);
    for (const time of [0.16, 0.5])
      expectNear(
        [1, 2, 3].map((output) => level(output, time)),
        levels,
      );
    expect(at(0.5)[4]).toBe(fx);
  });

  it('pauses fades and waits, and resumes those that no one has taken over', () => {
    const { level, got } = play(
      cueShow(FADES),
      `0 /go
0.1 /set "Automation 1 Enable" 0
0.2 /set "Bus c Level" -3
0.2 /get "Automation Active Duration"
0.3 /do fades resume`,
      0.7,
    );
    expectNear(
      [0.1, 0.3, 0.4, 0.6].map((time) => level(1, time)),
      [-10, -10, -20, -40],
    );
    expectNear([level(2, 0.4), level(2, 0.5), level(3, 0.7)], [0, -6, -3]);
    expect(got).toEqual(['Automation Active Duration = 1']);
  });

  it('leaves isolated strips to the operator', () => {
    const score = '0 /set "Bus a Isolate; Bus fx Isolate" 1\n0 /go\n0 /set "Bus a Trim" -2';
    const { level } = play(cueShow(FADES), score, 0.5);
    expectNear(
      [1, 3, 5].map((output) => level(output, 0.5)),
      [-2, -40, 0],
    );
  });

  it('plays a file from its frame, swaps the panner, and stops on the master stop', () => {
    const show = cueShow(
      'cues: [{ id: 1, steps: [{ play: hit, wait: 0.1 }, { panner: probe 0.5, wait: 0.1 }] }]',
      {
        sources: [{ name: 'hit', file: 'hit.wav', autoplay: false, to: 'out 1' }, { signal: 'dc' }],
        files: { 'Projects/P/hit.wav': wavBytes([new Float32Array(RATE).fill(0.5)]) },
      },
    );
    const { channels, at } = play(show, '0.02 /go\n0.6 /stop', 0.7);
    expect(channels[0].findIndex((sample) => sample !== 0)).toBe(0.12 * RATE);
    expectNear([at(0.1)[6], at(0.6)[6], at(0.6)[0], at(0.7)[0]], [1, 0.5, 0.5, 0]);
  });

  it('tracks from the top, forward and back, without refiring what happens once', () => {
    const sound = wavBytes([new Float32Array(RATE).fill(1)]);
    const show = cueShow(
      `trajectories: [{ id: 1, points: [{ time: 0, x: 0, y: 0 }, { time: 9, x: 500, y: -500 }] }]
cues:
  - { id: 1, steps: [{ set: { Bus a Level: -6 }, wait: 9, fade: 9 }, set: { Bus a Level: -1 }, play: [bed, hit]] }
  - { id: 2, steps: [{ trajectory: 1, bus: m }, send: /log fired, panner: probe 2] }
  - { id: 3, steps: [set: { Bus a Trim: -3 }] }`,
      {
        sources: [
          { name: 'a', signal: 'dc', to: 'out 1' },
          { name: 'bed', file: 's.wav', loop: true, autoplay: false, to: 'out 2' },
          { name: 'hit', file: 's.wav', autoplay: false, to: 'out 3' },
          { name: 'm', signal: 'dc' },
        ],
        files: { 'Projects/P/s.wav': sound },
      },
    );
    const { at, level, output } = play(
      show,
      '0.1 /do track 3\n0.5 /go\n0.6 /do top\n0.6 /do track',
      1,
    );
    expectNear(at(0.5).slice(1), [1, 0, 0, 0, 1, -1, 0]);
    expectNear([level(1, 0.5), level(1, 0.6)], [-6, -9]);
    expectNear(at(1), [1, 0, 0, 0, 0, 0, 1, 0]);
    expect(output).not.toContain('fired');
  });

  it('breaks a loop that only shows at run time, and plays on', () => {
    const show = cueShow(
      'cues: [{ id: 1, steps: [set: { Bus a Level: -1 }, do: top, send: /go] }]',
    );
    const { output, level } = play(show, '0 /go', 0.1);
    expect(output).toMatch(/cues.yaml:2: .*set each other off/);
    expect(level(1, 0.1)).toBeCloseTo(-1);
  });

  it('is driven by mapped faders and buttons', () => {
    const show =
      cueShow(`${NUMBERED}subcues: [{ id: 1, steps: [controls: { osc: /f, point: Bus c Level }] }]
controls:
  - { osc: /f, point: Bus b Level, range: [-20, 0], osc_range: [0, 100] }
  - { osc: /xy, point: Bus m Position }
  - { osc: "/bank:1", point: Bus fx Mute }
  - { osc: /pad, press: recall cue 4, release: recall subcue 1 }`);
    const score = '0 /f 75\n0 /xy 0.75 -3\n0 /bank 0 0.6\n0 /pad 1\n0.1 /pad 0\n0.1 /f 0.8';
    const { level, at } = play(show, score, 0.2);
    expectNear(
      [1, 2, 3].map((output) => level(output, 0.2)),
      [-4, -5, -10],
    );
    expectNear(at(0.2).slice(4), [0, 0.5, -1, 0]);
  });

  it('shows the console its list, its fades and its trajectories', () => {
    const show = cueShow(`trajectories: [{ id: 1, points: [{ x: 0 }, { time: 9, x: 500 }] }]
cues:
  - { id: 4, name: Dusk, steps: [{ set: { Bus a Level: -9 }, fade: 0.4 }, { trajectory: 1, bus: m, scale: 2 }] }`);
    const peeks = ['automation/view', '/P/source/5/trajectory/path', '/P/source/1/trajectory/path'];
    const score = ['/do fades pause', ...peeks.map((point) => `/peek ${point}`)];
    const { output } = play(show, `0 /go\n0.1 ${score.join('\n0.1 ')}`, 0.2);
    expect(output.match(/^[[{].*/gm)?.map((line) => JSON.parse(line))).toEqual([
      {
        players: [
          { number: 1, list: 'Cues', cues: [{ id: 4, name: 'Dusk' }], active: 0, next: null },
        ],
        fades: [
          {
            label: 'Dusk: Bus a Level',
            duration: 0.4,
            progress: expect.closeTo(0.25),
            paused: true,
          },
        ],
      },
      [
        [0, 0, 0],
        [1, 0, 0],
      ],
      [],
    ]);
  });

  it('keeps the edits of a render out of the file', () => {
    const show = cueShow(NUMBERED);
    expect(play(show, '0 /do delete cue 1\n0 /go', 0.1).level(1, 0.1)).toBeCloseTo(-2);
    expect(fs.readFileSync(path.join(show, CUES), 'utf8')).toContain(NUMBERED);
  });
});

describe('periphon check', () => {
  it('finds dangling references, each with its line', () => {
    const { status, output } = periphon([
      'check',
      cueShow(`cues:
  - id: 1
    steps:
      - subcue: 7
      - play: nobody
      - set: { Output 9 Level: 0 }
      - set: { Bus a Trajectory ID: 3 }
      - set: { Bus a Level: [1, 2] }
      - set: { Panner Parameter sise: 1 }
      - do: select 4
lists: [{ id: 1, cues: [1, 2] }]
controls: [{ osc: /a, point: Project /Z Bus 1 Mute }]`),
    ]);
    expect(status).toBe(1);
    const found = [...output.matchAll(/cues\.yaml:(\d+): (?:error: )?(.*)/g)].map(
      (m) => `${m[1]} ${m[2]}`,
    );
    expect(found).toEqual([
      '5 there is no subcue 7',
      '6 there is no source "nobody"',
      '7 this show has no "Output 9 Level"',
      '8 there is no trajectory 3',
      '9 there are 2 values for "Bus a Level", which takes 1',
      '10 there is no "sise" for "Panner Parameter #"',
      '11 there is no cuelist 4',
      '12 there is no cue 2',
      '13 there is no project /Z',
    ]);
  });

  const doubling = Array.from(
    { length: 30 },
    (_, i) => `{ id: ${i}, steps: [cue: ${i + 1}, cue: ${i + 1}] }`,
  );
  it.each([
    [
      'cues: [{ id: 1, steps: [subcue: 1] }]\nsubcues: [{ id: 1, steps: [{ do: recall cue 1, wait: 1 }] }]',
      /cues.yaml:3: .*recall loop: cue 1 > subcue 1 > cue 1/,
    ],
    [`cues: [${doubling.join(', ')}, { id: 30 }]`, /recalls too much/],
    ['cues: [id: 1]\nlists: [{ id: 1, loop: true, cues: [{ cue: 1, follow: 0 }] }]', /recall loop/],
    ['cues: [{ id: 1, steps: [{ send: /recall 0 1, wait: 1 }] }]', /recall loop: cue 1 > cue 1/],
    ['cues: [{ id: 1, steps: [panner: panner.3d.vbpa] }]', /Did you mean "panner.3d.vbap"/],
  ])('finds loops and unknown panners: %#', (cues, message) => {
    expect(periphon(['check', cueShow(cues)])).toMatchObject({
      status: 1,
      output: expect.stringMatching(message),
    });
  });

  it('passes the examples in the manual', () => {
    const page = fs.readFileSync(path.join(ROOT, 'docs/cues.md'), 'utf8');
    const blocks = [...page.matchAll(/```yaml\n([^]*?)```/g)].map(([, block]) => block);
    const steps = blocks
      .filter((block) => block.startsWith('-'))
      .join('')
      .replace(/^(?=.)/gm, '      ');
    const more = `${[3, 10, 11].map((id) => `  - id: ${id}\n`).join('')}  - id: 12\n    steps:\n${steps}`;
    const sound = wavBytes([new Float32Array(RATE)]);
    const [first, ...rest] = blocks.filter((block) => !block.startsWith('-'));
    const show = cueShow(undefined, {
      sources: ['wind', 'gull'].map((name) => ({ name, signal: 'noise' })),
      files: { [CUES]: first + more + rest.join(''), 'rain.wav': sound, 'thunder.wav': sound },
    });
    expect(periphon(['check', show])).toMatchObject({ status: 0, stderr: '' });
  });
});
