import path from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  largestStep,
  peak,
  periphon,
  RATE,
  readWav,
  render,
  wavBytes,
  writeFiles,
} from './support/show.js';
import { joined, libltc, ltc, mtc, onsets, renderFrom, timedShow } from './support/timecode.js';

const pip = wavBytes([new Float32Array(480).fill(0.5)]);
/** Each sample tells its own time: a tenth of it, in seconds. */
const ramp = (seconds: number) =>
  wavBytes([new Float32Array(seconds * RATE).map((_, i) => i / RATE / 10)]);
const files = { 'Projects/P/pip.wav': pip, 'Projects/P/ramp.wav': ramp(8) };

/** Cue n pips on output 1, and leaves output 2 at -n dB. */
const pipping = (entries: object[]) => ({
  sources: [{ name: 'bed', signal: 'dc', to: 'out 2' }],
  files,
  cues: {
    go_guard: 5,
    cues: entries.map((_, i) => ({
      id: i + 1,
      steps: [{ file: 'pip.wav', to: 'out 1' }, { set: { 'source/bed/gain': -i - 1 } }],
    })),
    lists: [{ id: 1, cues: entries.map((entry, i) => ({ cue: i + 1, ...entry })) }],
  },
});
const cueAt = (channels: Float32Array[], time: number) =>
  Math.round(-20 * Math.log10(channels[1][Math.round(time * RATE)])) + 0;
const near = (times: number[], digits = 3) => times.map((time) => expect.closeTo(time, digits));

describe('cues at a time code', () => {
  it('go once for each pass, hold through a dropout, and track after a jump', () => {
    const times = [
      '01:00:00:00',
      '01:00:01:00',
      '01:00:02:00',
      '01:00:05:00',
      '01:00:06:00',
      '01:00:11:00',
      '01:00:13:00',
    ];
    const show = timedShow(pipping(times.map((at) => ({ at }))));
    const code = joined(
      0.5,
      ltc('01:00:00:00', 1.6),
      0.8,
      ltc('01:00:02:10', 0.6),
      ltc('01:00:10:00', 1.5),
      ltc('01:00:00:12', 1),
      2.5,
    );
    const { channels, output } = renderFrom(show, code);
    const [first, ...rest] = onsets(channels[0]);
    // The first is on the very frame at which the signal begins, and so waits for the lock.
    expect(first - 0.5).toBeLessThan(0.25);
    // The last is 0.52 s after the signal has gone.
    expect(rest).toEqual(near([1.5, 2.5, 4.5, 5.52, 6.52]));
    expect([0.4, 3.4, 4, 4.9, 5.4].map((time) => cueAt(channels, time))).toEqual([0, 3, 5, 6, 1]);
    expect(output).toContain('time code: locked at 01:00:00:0');
    expect(output).toContain('time code: list 1 tracks to cue 6');
    expect(output).toContain('time code: stopped at 01:00:01:1');
  });

  it('follow MTC from a score, with its locates, follows and an early Go', () => {
    const entries = [
      { at: '00:10:00;15', follow: 2 },
      {},
      { at: '00:10:03;00' },
      { at: '00:10:03;15' },
    ];
    const show = timedShow({ ...pipping(entries), timecode: 'Input = midi' });
    const score = [
      '0.1 /midi/in 240 127 127 1 1 64 10 2 0 247\n',
      ...[...mtc(0.5, '00:10:02;00', 2, '29.97df').split(/^/m), '1.3 /cue/go\n'].sort(
        (a, b) => parseFloat(a) - parseFloat(b),
      ),
    ].join('');
    const { channels } = render(show, { duration: 2.5, score });
    expect(cueAt(channels, 0.4)).toBe(1);
    expect(onsets(channels[0])).toEqual(near([0.5 + 0.5005 + 2 - 2.002, 1.3, 0.5 + 1.5015]));
  });

  it('go by the time of day and the weekday, and catch up at the start', () => {
    const entries = [
      { time: '01:00' },
      { time: '01:59:59', days: 'mon-sat' },
      { time: '02:30', days: ['fri-sun'] },
      { time: '03:00:01' },
    ];
    const show = writeFiles(timedShow({ ...pipping(entries), timecode: '' }), {
      'score.txt': '0.25 /timecode/date 2027-03-28 01:59:58.5',
    });
    const args = ['render', '.', '-o', 'out.wav', '-d', '3', '--score', 'score.txt'];
    const { output } = periphon(args, { cwd: show, env: { ...process.env, TZ: 'Europe/Berlin' } });
    expect(output).toContain('time of day: list 1 tracks through cue 1');
    const channels = readWav(path.join(show, 'out.wav'));
    expect(onsets(channels[0])).toEqual(near([1.75, 2.75]));
    expect([0.2, 1.5, 2, 2.9].map((time) => cueAt(channels, time))).toEqual([0, 1, 3, 4]);
  });
});

describe('chasing', () => {
  const sine = wavBytes([
    new Float32Array(RATE).map((_, i) => 0.5 * Math.sin((2 * Math.PI * 100 * i) / RATE)),
  ]);

  it('locates a file, keeps it within 1 ms, and never clicks', () => {
    const show = timedShow({
      timecode: 'Input = 2\nFreewheel = 0.2',
      files: { ...files, 'Projects/P/sine.wav': sine },
      sources: [
        { name: 'ramp', file: 'ramp.wav', chase: '01:00:00:00', to: 'out 1' },
        { file: 'sine.wav', loop: true, chase: '01:00:00:00', to: 'out 2' },
        { file: 'pip.wav', chase: '01:00:00:12', to: 'out 3' },
      ],
    });
    const code = joined(
      ltc('00:59:59:12', 3, { speed: 1.0004 }),
      ltc('01:00:05:00', 1, { speed: 0.99 }),
      1,
      ltc('01:00:00:00', 2),
    );
    const score = '6 /P/source/ramp/stop\n6.5 /P/source/ramp/play';
    const { channels, at } = renderFrom(show, code, score);
    const errorsOver = (from: number, to: number, due: (time: number) => number) =>
      Array.from({ length: 50 }, (_, i) => from + ((to - from) * i) / 50).map((time) =>
        Math.abs(10 * at(time)[0] - due(time)),
      );
    expect(peak(channels[0].subarray(0, 0.51 * RATE))).toBe(0);
    expect(Math.max(...errorsOver(0.53, 3, (time) => 1.0004 * time - 0.52))).toBeLessThan(1e-3);
    expect(Math.max(...errorsOver(3.3, 4.2, (time) => 5 + 0.99 * (time - 3)))).toBeLessThan(1e-3);
    expect(peak(channels[1].subarray(4.6 * RATE, 5 * RATE))).toBe(0);
    expect(Math.max(...errorsOver(5.3, 6, (time) => time - 5))).toBeLessThan(1e-4);
    expect(at(6.3)[0]).toBe(0);
    expect(Math.max(...errorsOver(6.55, 6.99, (time) => time - 5))).toBeLessThan(1e-4);
    expect(onsets(channels[2])).toEqual(near([1 / 1.0004, 5.48]));
    // The sine's own steepest step is 0.0065.
    expect(largestStep(channels[1])).toBeLessThan(0.008);
  });

  it('lets a panic finish through a jump, and comes back with the next pass', () => {
    const show = timedShow({
      files: { 'dc.wav': wavBytes([new Float32Array(44_100).fill(0.5)], 44_100) },
      sources: [{ file: 'dc.wav', loop: true, chase: '01:00:00:00', to: 'out 1' }],
    });
    const code = joined(ltc('01:00:00:00', 1), ltc('01:10:00:00', 1.5), ltc('01:00:00:00', 0.6));
    const { at } = renderFrom(show, code, '0.8 /cue/panic 1');
    expect([0.7, 1.3, 2.2, 3].map((time) => at(time)[0])).toEqual(near([0.5, 0.25, 0, 0.5], 2));
  });

  it("takes a cue's file and trajectory along, also after a jump", () => {
    const show = timedShow({
      rig: 'Project {\nvolume = 0\noutput_channels = 1-4\n}\nPanner {\npatch = panner.3d.vbap\nlayout = ring 4\n}\n',
      configs: 'Inputs = 1-2',
      files,
      sources: [{ name: 'bird', signal: 'silence' }],
      cues: {
        trajectories: [
          {
            id: 1,
            points: [
              { time: 0, azimuth: 0 },
              { time: 4, azimuth: 40 },
            ],
          },
        ],
        cues: [
          {
            id: 1,
            steps: [
              { file: 'ramp.wav', chase: '01:00:01:00', to: 'out 1' },
              { trajectory: 1, source: 'bird', chase: '01:00:01:00' },
            ],
          },
        ],
        lists: [{ id: 1, cues: [{ cue: 1, at: '01:00:00:12' }] }],
      },
    });
    const code = joined(ltc('01:00:00:00', 2), ltc('01:00:20:00', 1), ltc('01:00:03:00', 1.1));
    const score = [0.9, 1.5, 2.9, 4].map((time) => `${time} /get "Bus 1 Azimuth"`).join('\n');
    const { channels, at, output } = renderFrom(show, code, score);
    expect(peak(channels[0].subarray(0, RATE - 2))).toBe(0);
    expect([1.5, 2.9, 4].map((time) => 10 * at(time)[0])).toEqual(near([0.5, 0, 3]));
    const azimuths = [...output.matchAll(/Azimuth\D*([\d.]+)/g)].map((match) => Number(match[1]));
    expect(azimuths).toEqual(near([0, 5, 40, 30], 1.7));
  });
});

describe('the generator', () => {
  it('runs the cues, answers MMC, and sends LTC that libltc reads whatever the master does', () => {
    const tool = libltc();
    const timecode = 'Output = 4\nRate = 29.97 drop\nLevel = -6\nStart = 01:00:59:00';
    const show = timedShow({ ...pipping([{ at: '01:01:00;02' }]), timecode });
    const score = [
      '0.5 /midi/in 240 127 127 6 2 247',
      '1.6 /AM/Set system/mute 1',
      '2 /timecode/locate 02:00:00:00',
      '2.5 /cue/panic',
    ].join('\n');
    const { channels } = render(show, { duration: 3, score });
    expect(onsets(channels[0])).toEqual(near([0.5 + 1.001]));
    expect(peak(channels[3])).toBeCloseTo(0.501, 3);
    expect(peak(channels[3].subarray(2.51 * RATE))).toBe(0);
    const frames = new Map(
      tool.read(channels[3], 29.97).map(({ label, frame }) => [label, frame / RATE]),
    );
    expect(['01:00:59;15', '01:01:00;02', '02:00:00;10'].map((label) => frames.get(label))).toEqual(
      near([0.5 + 0.5005, 0.5 + 1.001, 2 + 0.3337]),
    );
    expect(frames.size).toBeGreaterThan(55);
  });

  it('turns LTC into MTC', () => {
    const spy = `export default { name: 'spy', contract: 1, requires: [{ name: 'midi' }], hooks(_, host) {
      host.service({ name: 'midi' }).listenToOutput((bytes) => host.log.info(\`sent \${host.clock.now} \${bytes.join(' ')}\`));
    } };`;
    const show = timedShow({
      timecode: 'Input = 2\nOutput = midi\nRegenerate = true',
      configs: 'Inputs = 1-2\nPlugins = spy.js',
      sources: [],
      files: { 'spy.js': spy },
    });
    const { output } = renderFrom(show, ltc('01:00:00:00', 1.2));
    const sent = [...output.matchAll(/sent (\d+) (.*)/g)].map(([, frame, bytes]) => [
      Number(frame),
      bytes,
    ]);
    expect(sent[0][1]).toMatch(/^240 127 127 1 1 33 0 0 \d 247$/);
    const wanted = mtc(0.96, '01:00:00:24', 0.16)
      .trim()
      .split('\n')
      .map((line) => line.split(' /midi/in '));
    expect(sent.filter(([frame]) => Number(frame) > 0.955 * RATE).slice(0, 16)).toEqual(
      wanted.map(([time, bytes]) => [expect.closeTo(Number(time) * RATE, -1), bytes]),
    );
  });
});

it('names the file and line of a time that cannot be', () => {
  const cues = `cues: [{ id: 1 }]
lists:
  - id: 1
    cues:
      - { cue: 1, at: "09:30" }
      - { cue: 1, at: "01:00:61:00" }
      - { cue: 1, time: "25:00" }
      - { cue: 1, time: "09:00", days: mon-fry }
`;
  const show = timedShow({
    timecode: 'Input = 3',
    sources: [],
    files: { 'Projects/P/cues.yaml': cues },
  });
  const { status, output } = periphon(['check', show]);
  expect(status).toBe(1);
  expect(output).toMatch(/am_config.txt:\d+: .*there is no input 3: the show has 2/);
  expect(output).toMatch(/cues.yaml:5: .*"at" cannot be "09:30"[^]*?write "time"/);
  expect(output).toMatch(/cues.yaml:6: [^]*?seconds go up to 59/);
  expect(output).toMatch(/cues.yaml:7: .*"time" cannot be "25:00"/);
  expect(output).toMatch(/cues.yaml:8: .*there is no day "fry"/);
});
