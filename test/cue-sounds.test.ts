import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { expectTrackingToMatch } from './support/cue-stories.js';
import { expectNear, play } from './support/cues.js';
import {
  largestStep,
  makeShow,
  periphon,
  RATE,
  readWav,
  wavBytes,
  writeFiles,
  type ShowOptions,
} from './support/show.js';

const constant = (seconds: number, value = 0.5) =>
  wavBytes([new Float32Array(seconds * RATE).fill(value)]);

/** Speakers 1 to 4 stand at the front, left, back and right. */
function soundShow(cues: string, { files, ...options }: ShowOptions = {}) {
  return makeShow({
    panner: 'patch = panner.3d.vbap\nlayout = layout.csv',
    sources: [{ name: 'bed', file: 'long.wav', autoplay: false, azimuth: -90 }],
    ...options,
    files: {
      'layout.csv': 'az\n0\n90\n180\n-90\n',
      'Projects/P/cues.yaml': cues,
      'Projects/P/long.wav': constant(5),
      'Projects/P/Short hit.wav': constant(0.25, 0.125),
      ...files,
    },
  });
}

describe('the sounds of cues', () => {
  it('fade in from silence, change, and fade out, on their curves and without a click', () => {
    const show = soundShow(`cues:
  - id: 1
    steps:
      - { file: long.wav, name: Rain, gain: -6.0206 dB, fade: 0.4 }
      - { change: rain, gain: 0, azimuth: 90°, fade: 200 ms, curve: linear, wait: 0.4 }
      - { stop: RAIN, fade: 0.4, curve: power, wait: 0.8 }
      - { play: bed, fade: 0.4, curve: db }
      - { stop: bed, fade: 0.2, wait: 0.6 }
  - { id: 2, steps: [play: bed, { change: rain, gain: -3 }, stop: rain] }
  - { id: 3, steps: [{ stop: bed, fade: 0.4 }, { play: bed, fade: 0.1, wait: 0.2 }] }`);
    const { at, channels, output } = play(show, '0.1 /cue/go\n1.4 /cue/go\n1.5 /cue/go', 2);
    expect(output).not.toMatch(/error|warning/);
    expect(at(0.102)[0]).toBeLessThan(1e-4);
    expectNear(
      [0.3, 0.5].map((time) => at(time)[0]),
      [0.125, 0.25],
    );
    expectNear(
      at(0.6).slice(0, 2),
      [0.375, 0.375].map((gain) => gain * Math.SQRT1_2),
    );
    expectNear(
      [0.8, 1.1, 1.32].map((time) => at(time)[1]),
      [0.5, 0.5 * Math.SQRT1_2, 0],
    );
    expectNear(
      [0.3, 0.6, 0.8, 1, 1.45, 1.7, 1.95].map((time) => at(time)[3]),
      [0.0028, 0.5, 0.25, 0, 0.5, 0.25, 0.5],
    );
    for (const channel of channels.slice(0, 3)) expect(largestStep(channel)).toBeLessThan(1e-3);
  });

  it('start at their own level and place, though Go falls inside a block', () => {
    const show = soundShow(`trajectories: [{ id: 1, points: [azimuth: 180, { time: 9 }] }]
cues:
  - id: 1
    steps:
      - { file: long.wav, name: a, fade: 0.1 }
      - { file: long.wav, name: b }
      - { change: b, gain: -6.0206, azimuth: 90 }
      - { file: long.wav, name: c }
      - { trajectory: 1, source: c }
      - { play: bed, fade: 0.1 }`);
    const { at, channels } = play(show, '0.101 /cue/go', 0.3);
    expectNear(at(0.101), [0, 0.25, 0.5, 0, 0, 0, 0, 0]);
    for (const channel of channels)
      expect(largestStep(channel.subarray(0.101 * RATE + 1))).toBeLessThan(1e-3);
  });

  it('sound again over themselves, follow each other without a gap, and leave their seats', () => {
    const show = soundShow(`cues:
  - { id: 1, steps: [file: short HIT.wav] }
  - { id: 2, steps: [{ file: Short hit.wav, azimuth: 90, wait: 0.01 }, { set: { volume: 0 }, fade: 9 }] }
  - { id: 3, steps: [{ file: Short hit.wav, name: vamp, azimuth: 90, loop: true }] }
  - { id: 4, steps: [{ file: long.wav, azimuth: 180 }] }
  - { id: 5, steps: [devamp: vamp] }
lists: [{ id: 1, cues: [{ cue: 2, follow: sound }, { cue: 3, follow: sound }, 4] }]`);
    const score = `0.1 /cue/1/start\n0.2 /cue/1/start 1\n0.2 /cue/go\n0.8 /cue/5/start
1.1 /cue/1/start\n1.2 /cue/4/stop\n1.3 /do get source/vamp/gain\n1.3 /do get source/bed/state`;
    const { at, channels, output } = play(show, score, 1.4);
    expectNear(
      [0.15, 0.3, 0.4, 0.5, 1.3].map((time) => at(time)[0]),
      [0.125, 0.25, 0.125, 0, 0.125],
    );
    const sounding = (channel: Float32Array) => [
      channel.findIndex((x) => x > 1e-6),
      channel.findLastIndex((x) => x > 1e-6) + 1,
    ];
    expect(sounding(channels[1])).toEqual([0.21 * RATE, 0.96 * RATE]);
    expect(largestStep(channels[1].subarray(0.22 * RATE, 0.95 * RATE))).toBeLessThan(1e-6);
    expect(sounding(channels[2])[0]).toBe(0.96 * RATE);
    expect(at(1.3)[2]).toBe(0);
    expect(output.match(/^source\/.*/gm)).toEqual([
      'source/vamp/gain: that sound is not playing',
      'source/bed/state = stopped',
    ]);
  });

  it('answer to their names in messages, however typed, and hold a render until they end', () => {
    const show = soundShow(
      `cues:
  - { id: 1, name: Été, steps: [{ file: long.wav, name: Über, end: 2 }] }
  - { id: 2, steps: [{ file: Short hit.wav, azimuth: 90, wait: 2 }] }
lists: [{ id: 1, cues: [{ cue: 1, follow: sound }, 2] }]`,
      { sources: [{ name: 'Cafe\u0301', signal: 'dc', azimuth: 180 }] },
    );
    const score = `0 /P/source/über/gain -40\n0.1 /cue/go\n0.1 /cue/ÉTÉ/start
0.2 /P/source/ÜBER/gain -6.0206\n0.2 /P/source/CAFÉ/gain -20\n0.4 /do set Bus café Level = -40`;
    const out = path.join(writeFiles(show, { 'score.txt': score }), 'out.wav');
    const { output } = periphon(['render', show, '--score', 'score.txt', '-o', out], { cwd: show });
    expect(output.match(/dropped.*/g)).toEqual([
      expect.stringMatching(/no sound "über" is playing/),
    ]);
    const [front, left, back] = readWav(out);
    const at = (channel: Float32Array, time: number) => channel[Math.round(time * RATE)];
    expectNear([at(front, 0.15), at(front, 0.3), at(left, 4.3)], [1, 0.5, 0.125]);
    expectNear([at(back, 0.3), at(back, 0.5)], [0.1, 0.01]);
    expect(front.length / RATE).toBeCloseTo(5.1);
  });

  it('fade out in a panic with their tails, in every project, and a second panic cuts', () => {
    const show = soundShow(
      `cues:
  - { id: 1, steps: [{ file: long.wav, sends: { hall: 0 } }, { play: bed, wait: 0.5 }] }
  - { id: 2, steps: [{ play: other, project: Q }] }`,
      {
        projects: '/Q = Q autoload',
        files: {
          'Projects/P/project.yaml': `sources:
  - { name: bed, file: long.wav, autoplay: false, to: out 4 }
  - { name: mic, signal: dc, to: out 5, inserts: [delay 20] }
mixes: [{ name: hall, inserts: [delay 1000], to: out 6 }]`,
          'Projects/P/P_config.txt':
            'Project {\nvolume = 0\noutput_channels = 1-6\n}\nPanner {\npatch = panner.3d.vbap\nlayout = layout.csv\n}',
          'Projects/Q/Q_config.txt': 'Project {\nvolume = 0\noutput_channels = 7\n}',
          'Projects/Q/project.yaml': 'sources: [{ name: other, file: ../P/long.wav, to: out 1 }]',
        },
      },
    );
    const score = `0 /cue/go\n1.2 /cue/panic 1.0\n1.3 /cue/panic 0.0
3 /cue/1/start\n3 /cue/go\n3.2 /cue/panic 5\n3.3 /cue/panic\n3.8 /cue/2/start\n3.9 /cue/stop`;
    const { at, channels } = play(show, score, 4.2);
    const heard = (time: number) => [0, 3, 4, 5, 6].map((channel) => at(time)[channel]);
    expectNear(heard(1.1), [0.5, 0.5, 1, 0.5, 0.5]);
    expectNear(heard(1.7), [0.25, 0.25, 1, 0.25, 0.25]);
    for (const time of [2.25, 2.7, 3.35, 3.7, 4.1]) expectNear(heard(time), [0, 0, 1, 0, 0]);
    expectNear([heard(3.25)[0], heard(3.85)[4]], [0.5, 0.5]);
    expect(largestStep(channels[4].subarray(0.1 * RATE))).toBeLessThan(1e-6);
    expect(largestStep(channels[0].subarray(3.1 * RATE))).toBeLessThan(1e-3);
  });

  it('are the same after tracking as after playing, in generated cue lists', () => {
    expectTrackingToMatch(1, 6);
  });
});

describe('periphon check', () => {
  it('refuses a cue file that is nested without end, as it does any config', () => {
    const { status, stderr } = periphon(['check', soundShow(`cues: ${'['.repeat(1e6)}`)]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/cues.yaml:1: .*(nested|deep)/);
  });

  it('summarises the cues, and names each file that is missing or damaged', () => {
    const show = soundShow(
      `go_guard: 0.25
cues:
  - { id: 1, name: Rain, steps: [{ file: long.wav, loop: true }, file: Short hit.wav] }
  - { id: 2.5, steps: [{ change: long, gain: -6 }, stop: bed] }
  - { id: 3, steps: [file: lnog.wav] }
  - { id: 4, steps: [file: bad.wav] }
  - { id: 5, steps: [{ file: long.wav, sends: { hall: -6 } }] }`,
      { files: { 'Projects/P/bad.wav': 'RIFF and no more' } },
    );
    const { status, stdout, stderr } = periphon(['check', show]);
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /cues.yaml:5: .*"lnog.wav"[^]*Did you mean "long.wav"[^]*cues.yaml:6: .*bad.wav[^]*cues.yaml:7: .*hall/,
    );
    expect(stdout).toContain(`
  cues    5 cues, 4 sound files; go_guard 0.25 s
          1    Rain  long.wav (loops), Short hit.wav (0.3 s)
          2.5        change long, stop bed
          3          lnog.wav (cannot be played)`);
  });
});
