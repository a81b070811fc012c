import { formatTimecode, labelAt, labelOf, countOf, FRAME_RATES } from 'periphon-timecode/service';
import { describe, expect, it } from 'vitest';
import { Follower, type Mark } from '../plugins/timecode/src/follower.js';
import { LtcReader } from '../plugins/timecode/src/ltc/reader.js';
import { fullFrame, quarterFrame } from '../plugins/timecode/src/mtc/messages.js';
import { MtcReader } from '../plugins/timecode/src/mtc/reader.js';
import { RATE } from './support/show.js';
import { joined, libltc, ltc, rateNamed, secondsAt } from './support/timecode.js';

const textOf = ({ time, rate }: Mark) => formatTimecode(labelAt(time, rate), rate);

function seeded(seed: number) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Of unit power. */
function noise(seed: number) {
  const random = seeded(seed);
  return () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

function marksIn(samples: Float32Array, rate = RATE, piece = 1600) {
  const marks: Mark[] = [];
  const reader = new LtcReader(
    rate,
    () => undefined,
    (mark) => marks.push(mark),
  );
  for (let at = 0; at < samples.length; at += piece)
    reader.write(samples.subarray(at, at + piece), at);
  return marks;
}

describe('labels', () => {
  it('count as drop frame does', () => {
    const rate = rateNamed('29.97df');
    const text = (count: number) => formatTimecode(labelOf(count, rate), rate);
    expect([1799, 1800, 17_981, 17_982, 107_892, 2_589_408].map(text)).toEqual([
      '00:00:59;29',
      '00:01:00;02',
      '00:09:59;29',
      '00:10:00;00',
      '01:00:00;00',
      '00:00:00;00',
    ]);
    expect(countOf({ hours: 0, minutes: 1, seconds: 0, frames: 0 }, rate)).toBe(1800);
  });

  it.each(FRAME_RATES)('come back from their counts at $name', (rate) => {
    const counts = Array.from({ length: 40_000 }, (_, i) => (i < 20_000 ? i : 51 * i));
    expect(counts.filter((count) => countOf(labelOf(count, rate), rate) !== count)).toEqual([]);
  });
});

describe('LTC against libltc', () => {
  const RATES = [
    ['24', 24],
    ['25', 25],
    ['29.97df', 30 / 1.001],
    ['30', 30],
  ] as const;

  it('is read at each rate, across a minute, at three sample rates', () => {
    const tool = libltc();
    for (const [name, fps] of RATES) {
      for (const rate of [44_100, 48_000, 96_000]) {
        const samples = tool.write('01:00:59:00', 60, fps, rate);
        const marks = marksIn(samples, rate);
        expect(marks.length).toBeGreaterThanOrEqual(58);
        expect(new Set(marks.map((mark) => mark.rate.name))).toEqual(new Set([name]));
        expect(marks.slice(1).every(({ sure }) => sure)).toBe(true);
        expect(marks.map(textOf)).toContain(name === '29.97df' ? '01:01:00;02' : '01:01:00:00');
        const errors = marks.map(
          ({ time, frame }) => time - secondsAt('01:00:59:00', name) - frame / rate,
        );
        expect(Math.max(...errors.map(Math.abs))).toBeLessThan(50e-6);
      }
    }
  });

  it('is written at each rate so that libltc finds every frame in its place', () => {
    const tool = libltc();
    for (const [name, fps] of RATES) {
      const [rate, start] = [rateNamed(name), secondsAt('10:58:59:00', name)];
      const frames = tool.read(ltc('10:58:59:00', 2, { fps: name }), fps).slice(1);
      expect(frames.length).toBeGreaterThanOrEqual(Math.floor(2 * fps) - 3);
      for (const { label, frame } of frames) {
        expect(label).toBe(formatTimecode(labelAt(start + frame / RATE + 0.01, rate), rate));
        expect(Math.abs(frame / RATE - (secondsAt(label, name) - start))).toBeLessThan(100e-6);
      }
    }
  });
});

describe('a poor LTC signal', () => {
  const clean = ltc('01:00:00:00', 4);
  const filtered = (hz: number, high: boolean) => {
    let low = 0;
    const share = 1 - Math.exp(-(2 * Math.PI * hz) / RATE);
    return clean.map((x) => ((low += share * (x - low)), high ? x - low : low));
  };
  const hiss = noise(1);

  it.each([
    ['at -72 dB', clean.map((x) => x / 1000)],
    ['inverted', clean.map((x) => -x)],
    ['6 dB above noise', clean.map((x) => x + 0.125 * hiss())],
    [
      'under louder hum, off centre',
      clean.map((x, i) => 0.2 * x + 0.3 + 0.15 * Math.sin((2 * Math.PI * 50 * i) / RATE)),
    ],
    ['without what is above 2.5 kHz', filtered(2500, false)],
    ['without what is below 300 Hz', filtered(300, true)],
    ['falling by 40 dB', clean.map((x, i) => (i < 2 * RATE ? x : x / 100))],
    ['with a wild sample', clean.map((x, i) => (i === RATE ? 1e30 : x))],
  ])('is read %s', (_, samples) => {
    const marks = marksIn(samples).filter(({ sure }) => sure);
    expect(marks.length).toBeGreaterThanOrEqual(90);
    const errors = marks.map(({ time, frame }) => Math.abs(time - 3600 - frame / RATE));
    expect(Math.max(...errors)).toBeLessThan(100e-6);
  });

  it.each([
    ['24', 0.85],
    ['24', 1.042],
    ['25', 0.96],
    ['25', 1.2],
    ['30', 0.83],
    ['30', 1.15],
  ])('has its rate of %s known within a second at a speed of %f', (fps, speed) => {
    const marks = marksIn(ltc('01:00:00:00', 3, { fps, speed })).filter(
      ({ time }) => time > 3601.1,
    );
    expect(marks.length).toBeGreaterThan(30);
    for (const mark of marks) {
      expect([mark.rate.name, mark.sure]).toEqual([fps, true]);
      expect(mark.speed).toBeCloseTo(speed, 3);
    }
  });

  it('is never believed wrongly, however noisy, and noise alone is nothing', () => {
    for (const level of [0.2, 0.25, 0.3, 100]) {
      const marks = marksIn(clean.map((x) => x + level * hiss())).filter(({ sure }) => sure);
      expect(
        marks.filter(({ time, frame }) => Math.abs(time - 3600 - frame / RATE) > 1e-3),
      ).toEqual([]);
    }
  });

  it('gives the same marks in pieces of any length', () => {
    const samples = joined(0.1, ltc('01:00:00:00', 0.5, { speed: 1.01 }));
    expect(marksIn(samples, RATE, 7)).toEqual(marksIn(samples, RATE, 4096));
  });
});

describe('MTC', () => {
  const rate = rateNamed('25');

  function follow(messages: [number, number[]][]) {
    const follower = new Follower(RATE);
    const seen: { mark: Mark; outcome: string; line: Follower['line'] }[] = [];
    const located: number[] = [];
    const reader = new MtcReader(RATE, () => undefined, {
      onMark: (mark) => seen.push({ mark, outcome: follower.take(mark), line: follower.line }),
      onLocate: (time) => located.push(time),
    });
    for (const [time, bytes] of messages) reader.receive(Uint8Array.from(bytes), time * RATE);
    return { seen, located, jumps: seen.filter(({ outcome }) => outcome === 'jumped') };
  }

  const run = (count: number, timeOf: (i: number) => number, quarterOf = (i: number) => i) =>
    Array.from({ length: count }, (_, i): [number, number[]] => [
      timeOf(i),
      quarterFrame(quarterOf(i), rate),
    ]);

  it('reads and writes the pieces of 01:00:59;28, after which it is 01:01:00;02', () => {
    const pieces = [0x0c, 0x11, 0x2b, 0x33, 0x40, 0x50, 0x61, 0x74].map((data) => [0xf1, data]);
    const drop = rateNamed('29.97df');
    const first = 4 * countOf({ hours: 1, minutes: 0, seconds: 59, frames: 28 }, drop);
    expect(pieces.map((_, i) => quarterFrame(first + i, drop))).toEqual(pieces);
    const { seen } = follow([...pieces, [0xf1, 0x02]].map((bytes, i) => [i / 120, bytes]));
    expect(seen.map(({ mark }) => textOf(mark))).toEqual(['01:00:59;29', '01:01:00;02']);
  });

  it('locates by a full frame, unless that only repeats where it runs', () => {
    expect(fullFrame(90_026, rate)).toEqual([0xf0, 0x7f, 0x7f, 1, 1, 0x21, 0, 1, 1, 0xf7]);
    const { located } = follow([
      ...run(40, (i) => i / 100),
      [0.4, fullFrame(10, rate)],
      [0.41, fullFrame(250, rate)],
    ]);
    expect(located).toEqual([10]);
    expect(() => follow([[0, [0xf0, 0x7f, 0x7f, 1, 1, 0x21, 61, 0, 0, 0xf7]]])).toThrow(
      'no time code 01:61:00:00',
    );
  });

  it('never goes to the time that a jump among the pieces spells', () => {
    const { jumps } = follow(
      run(
        100,
        (i) => i / 100,
        (i) => (i < 44 ? i + 3000 : i + 360_000 + 800),
      ).slice(8),
    );
    expect(jumps.map(({ mark }) => textOf(mark).slice(0, 8))).toEqual(['00:00:30', '01:00:08']);
  });

  it('stays within 1 ms through 6 ms of jitter and a stall, 100 ppm off', () => {
    const random = seeded(2);
    const arrival = (i: number) =>
      Math.max(i / 100.01 + 0.006 * (random() - 0.5), i >= 1500 && i < 1512 ? 15.12 : 0);
    const { seen, jumps } = follow(run(3000, arrival));
    expect(jumps).toHaveLength(1);
    const errors = seen
      .slice(200)
      .map(({ line }) => Math.abs(line!.time - (1.0001 * line!.frame) / RATE));
    expect(Math.max(...errors)).toBeLessThan(1e-3);
  });

  it.each([0.9, 1.02, 1.1])('follows a speed of %f in one pass', (speed) => {
    const { seen, jumps } = follow(run(600, (i) => i / 100 / speed));
    expect(jumps).toHaveLength(1);
    expect(seen.at(-1)!.line!.speed).toBeCloseTo(speed, 3);
  });
});
