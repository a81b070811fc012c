import { beforeEach, describe, expect, it } from 'vitest';
import { constant, counting, errorOf, frameIn, inProject, seconds } from './support/player.js';
import { sideBySide, sine, withLoop } from './support/player.js';
import { largestStep, peak, periphon, RATE, render, wavBytes } from './support/show.js';

const files = inProject({
  'count.wav': [counting(5)],
  'own.wav': withLoop(wavBytes([counting(2)]), 1000, 31_000),
  'dc.wav': [constant(1, 3)],
  'sine.wav': [sine(1000, 3)],
  'high.wav': [sine(15_000, 3)],
  'cd.wav': wavBytes([sine(2100, 1, 44_100)], 44_100),
});
const vamp = { file: 'count.wav', loop_start: 0.25, loop_end: 0.75 };
const SOURCES = {
  thrice: { ...vamp, loop: 3 },
  devamped: { ...vamp, loop: true },
  late: { ...vamp, loop: true },
  raised: { ...vamp, loop: 2 },
  lowered: { ...vamp, loop: 9 },
  long: { file: 'count.wav', loop: true, loop_start: 0.1, loop_end: 3.6 },
  own: { file: 'own.wav', loop: true },
  moved: { ...vamp, loop: true },
  cut: { file: 'dc.wav', start: 0.5, end: 1.5 },
  region: { file: 'count.wav', start: 0.5, end: 1.5, loop: 2 },
  jumps: { file: 'dc.wav', autoplay: false },
  // 22 cycles of 21 frames, which are no whole number of the show's.
  resampled: { file: 'cd.wav', loop: true, loop_start: 100 / 44_100, loop_end: 562 / 44_100 },
  slow: { file: 'sine.wav', rate: 0.75 },
  fast: { file: 'sine.wav', rate: 2.5, loop: true, loop_start: 0.5, loop_end: 0.6 },
  aliased: { file: 'high.wav', rate: 2 },
  bent: { file: 'sine.wav' },
  blip: { file: 'dc.wav', autoplay: false },
  fed: { file: 'dc.wav', autoplay: false, inserts: ['delay 0'] },
};
const SCORE = `
0.2001 /P/source/jumps/playhead 1
0.3001 /P/source/jumps/play
0.4 /P/source/blip/gain -40
0.4 /P/source/blip/play
0.4 /P/source/fed/play
0.4 /P/source/fed/gain -40
0.5 /P/source/bent/rate 0.5 1
0.6 /P/source/jumps/playhead 2
0.9 /P/source/jumps/stop
1 /P/source/raised/loop 4
1 /P/source/lowered/loop 1
1 /P/source/moved/loop_end 1
1.1 /P/source/devamped/devamp 0
1.5 /P/source/devamped/devamp
1.748 /P/source/late/devamp
2 /P/source/cut/rate 2`;

describe('the course of a file', () => {
  let out: Record<keyof typeof SOURCES, Float32Array>;
  // One render serves them all.
  beforeEach(() => {
    if (out) return;
    const { channels } = render(sideBySide(SOURCES, { files }), { score: SCORE, duration: 4.5 });
    out = Object.fromEntries(
      Object.keys(SOURCES).map((name, i) => [name, channels[i]]),
    ) as typeof out;
  });

  /** The first frame that is not the file's, played with so many laps of a loop. */
  const firstWrong = (sound: Float32Array, from: number, to: number, laps: number) =>
    sound.findIndex((x, i) => {
      const repeats = Math.min(Math.max(0, Math.floor((i - from) / (to - from))), laps - 1);
      return frameIn(x) !== i - repeats * (to - from);
    });

  it.each([
    ['thrice', 3],
    ['devamped', 3],
    ['late', 3],
    ['raised', 4],
    ['lowered', 2],
  ] as const)('%s plays its lead-in, %i laps and the rest, to the sample', (name, laps) => {
    expect(firstWrong(out[name], 12_000, 36_000, laps)).toBe(-1);
  });

  it("joins a loop that is longer than its cache, and one that is the file's own", () => {
    expect(firstWrong(out.long, 4800, 172_800, Infinity)).toBe(-1);
    expect(firstWrong(out.own, 1000, 31_000, Infinity)).toBe(-1);
  });

  it('follows a loop point that moves as it plays', () => {
    const frames = [1.4, 1.6, 2.35].map((time) => frameIn(out.moved[seconds(time)]));
    expect(frames).toEqual([0.9, 0.35, 0.35].map((time) => seconds(time)));
  });

  it('loops between its start and its end, and stays over once it has ended', () => {
    const frames = [0.1, 0.99, 1, 1.9, 2].map((time) => frameIn(out.region[seconds(time)]));
    expect(frames).toEqual([28_800, 71_520, 24_000, 67_200, -1]);
    expect(peak(out.cut.subarray(RATE))).toBe(0);
  });

  it('has no click at a start in mid-file, an end, a seek or a stop', () => {
    expect([out.cut[0], out.cut[240], out.cut[RATE - 240]]).toEqual([0, 1, 1]);
    expect(largestStep(out.cut)).toBeLessThan(1 / 239);
    expect([out.jumps[seconds(0.61)], out.jumps[seconds(0.93)]]).toEqual([expect.closeTo(1, 5), 0]);
    expect(largestStep(out.jumps)).toBeLessThan(1 / 950);
  });

  const tone = (hz: number) => (i: number) => 0.5 * Math.sin((2 * Math.PI * hz * i) / RATE);

  it('resamples across the joins of a loop, and keeps its exact length', () => {
    expect(errorOf(out.resampled, tone(2100), 0.01, 4.5)).toBeLessThan(2e-5);
  });

  it('plays at another rate with no distortion and no aliases', () => {
    expect(errorOf(out.slow, tone(750), 0.01, 3.99)).toBeLessThan(2e-5);
    expect(peak(out.slow.subarray(4 * RATE))).toBe(0);
    expect(errorOf(out.fast, tone(2500), 0.01, 4.5)).toBeLessThan(2e-5);
    expect(errorOf(out.aliased, () => 0, 0.01, 1.49)).toBeLessThan(2e-5);
  });

  it('glides to a new rate with no break', () => {
    const played = (time: number) =>
      time < 0.5 ? time : time < 1.5 ? time - (time - 0.5) ** 2 / 4 : 0.5 + time / 2;
    expect(errorOf(out.bent, (i) => tone(1000)(played(i / RATE) * RATE), 0, 4.4)).toBeLessThan(
      1e-3,
    );
  });

  it('starts at the level that it is given at the same moment, with or without inserts', () => {
    for (const sound of [out.blip, out.fed])
      expect([sound[seconds(0.4)], peak(sound)]).toEqual([
        expect.closeTo(0.01, 6),
        expect.closeTo(0.01, 6),
      ]);
  });
});

it('names the line of a key that does not fit its file', () => {
  const file = 'dc.wav';
  const faults = (sources: Record<string, object>) =>
    periphon(['check', sideBySide(sources, { files })]).stderr;
  const stderr = faults({
    a: { file, start: 4 },
    b: { file, loop: true, loop_start: 2, loop_end: 1 },
    c: { file, format: 'ambix' },
    d: { file, rate: 0, loop: 'often' },
    e: { signal: 'dc', start: 1 },
  });
  for (const fault of [
    'dc.wav would start at 4 s, but ends at 3 s',
    'dc.wav would start at 2 s, but ends at 1 s',
    'dc.wav cannot be ambix, since it has one channel',
    'rate cannot be 0',
    'loop cannot be "often"',
    'only a file has start',
  ])
    expect(stderr).toMatch(new RegExp(`project.yaml:\\d+: .*${fault}`));
});
