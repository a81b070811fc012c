import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { createLayout, gainToDb, ringLayout, type Layout, type PatchContext } from 'periphon/sdk';
import { ears, levelAt, timeDifference } from '../../../test/support/ears.js';
import { largestStep, peak, tempFolder } from '../../../test/support/show.js';
import { HEADS, horizonOf, modelledHead, writeSofa } from '../../../test/support/sofa.js';
import { binaural } from './binaural.js';

const STILL = { yaw: 0, pitch: 0, roll: 0 };
const at = (azimuth: number, elevation = 0) => createLayout({ speakers: [{ azimuth, elevation }] });
const impulse = (frames = 1280) => new Float32Array(frames).fill(1, 0, 1);
const wave = (frames: number, step: number, from = 0, to = frames) =>
  new Float32Array(frames).map((_, i) => (i >= from && i < to ? Math.sin(step * i) : 0));

async function build(layout: Layout, sofa?: string, sampleRate = 48000) {
  const warnings: string[] = [];
  const block = await binaural.create({
    args: sofa ? [sofa] : [],
    layout,
    hasLayout: true,
    inputs: layout.channels,
    sampleRate,
    files: { resolve: String, label: path.basename },
    log: { warn: ({ message }) => warnings.push(message) },
  } as PatchContext);
  const play = (
    signals: Float32Array[],
    listenerAt: (frame: number) => typeof STILL = () => STILL,
    size = 64,
  ) => {
    const total = signals[0].length;
    const result = [new Float32Array(total), new Float32Array(total)];
    block.reset!();
    for (let from = 0; from < total; from += size) {
      const part = (all: Float32Array) => all.subarray(from, from + size);
      const context = { frames: Math.min(size, total - from), listener: listenerAt(from) };
      block.process(signals.map(part), result.map(part), context as never);
    }
    return result;
  };
  /** One speaker straight ahead of a head turned away from `azimuth`. */
  const from = (azimuth: number) => play([impulse()], () => ({ ...STILL, yaw: -azimuth }));
  return { play, from, warnings };
}

const gap = (a: Float32Array[], b: Float32Array[]) =>
  Math.max(...a.map((ear, e) => peak(ear.map((x, i) => x - b[e][i]))));

describe('the convolution', () => {
  it('equals a direct one, through silences and at any block size', async () => {
    const taps = Array.from({ length: 4 * 300 }, (_, i) => Math.cos(i * i) / 10);
    const layout = createLayout({
      speakers: [
        { azimuth: -90, channel: 2 },
        { azimuth: 90, channel: 1 },
      ],
    });
    const { play } = await build(layout, await writeSofa({ 'Data.IR': [[2, 2, 300], taps] }));
    const gain = play([impulse(), new Float32Array(1280)])[0][0] / taps[0];
    const signals = [wave(3000, 0.3, 10, 500), wave(3000, 2.1, 100, 200).fill(1, 2000, 2001)];
    const direct = [0, 1].map((ear) =>
      new Float32Array(3000).map((_, i) => {
        let sum = 0;
        for (let k = 0; k < Math.min(300, i + 1); k++) {
          sum +=
            taps[ear * 300 + k] * signals[0][i - k] + taps[(2 + ear) * 300 + k] * signals[1][i - k];
        }
        return gain * sum;
      }),
    );
    for (const size of [64, 1, 23, 200])
      expect(gap(play(signals, undefined, size), direct)).toBeLessThan(1e-5);
  });

  it('gives subwoofers, direct outs and spare channels to both ears alike', async () => {
    const speakers = [
      { azimuth: 0 },
      { azimuth: 90, role: 'subwoofer' },
      { azimuth: 90, role: 'direct', channel: 4 },
    ] as const;
    const { play } = await build(createLayout({ speakers }));
    const [left, right] = play([0, 1, 2, 4].map((level) => new Float32Array(64).fill(level)));
    expect(left).toEqual(right);
    expect(left[0]).toBeCloseTo(7 * Math.SQRT1_2);
  });
});

describe('the model of a head', () => {
  it.each([44100, 96000])("has Woodworth's time differences at %i Hz", async (rate) => {
    const { from } = await build(at(0), undefined, rate);
    for (const azimuth of [0, 30, 60, 90, -45]) {
      const angle = (azimuth * Math.PI) / 180;
      const woodworth = (0.0875 / 343) * (angle + Math.sin(angle));
      expect(Math.abs(timeDifference(from(azimuth), rate) - woodworth)).toBeLessThan(50e-6);
    }
  });

  it('shades the far ear in the treble, and keeps its power all round', async () => {
    const { from } = await build(at(0));
    for (let azimuth = -180; azimuth < 180; azimuth += 15) {
      const power = Math.hypot(...from(azimuth).map((ear) => levelAt(ear, 1000, 48000)));
      expect(Math.abs(gainToDb(power))).toBeLessThan(0.5);
    }
    expect(ears(from(60), 200, 48000).level).toBeLessThan(1);
    expect(ears(from(60), 6000, 48000).level).toBeGreaterThan(12);
    expect(levelAt(from(180)[0], 8000, 48000)).toBeLessThan(
      0.75 * levelAt(from(0)[0], 8000, 48000),
    );
  });

  it('mirrors a speaker that stands midway between its directions', async () => {
    const { from } = await build(at(0));
    expect(gap(from(11.25), from(-11.25).reverse())).toBeLessThan(1e-6);
  });
});

describe('the head', () => {
  it.each([
    [{ yaw: 90 }, [0, 0], [-90, 0]],
    [{ pitch: 30 }, [90, 30], [90 - 16.1, 25.7]],
    [{ roll: 90 }, [0, 90], [90, 0]],
    [{ yaw: 90, pitch: 40 }, [90, 40], [0, 0]],
    [{ yaw: 90, pitch: 90, roll: 90 }, [-90, 0], [90, 0]],
  ])('turned by %j hears a speaker at %j from %j', async (turn, room, heard) => {
    const turned = (await build(at(room[0], room[1]))).play([impulse()], () => ({
      ...STILL,
      ...turn,
    }));
    expect(gap(turned, (await build(at(heard[0], heard[1]))).play([impulse()]))).toBeLessThan(1e-6);
  });

  it('jumps and spins without a click', async () => {
    const { play } = await build(at(90));
    const tone = wave(24000, 0.02);
    const jumping = (frame: number) => ({ ...STILL, yaw: 180 * (Math.floor(frame / 1000) % 2) });
    const spinning = (frame: number) => ({ ...STILL, yaw: frame / 40 });
    for (const listenerAt of [jumping, spinning]) {
      for (const ear of play([tone], listenerAt, 50))
        expect(largestStep(ear.subarray(200))).toBeLessThan(0.02);
    }
    const settled = (listenerAt: typeof jumping) =>
      play([tone], listenerAt).map((ear) => ear.slice(-200));
    expect(
      gap(
        settled(jumping),
        settled(() => ({ ...STILL, yaw: 180 })),
      ),
    ).toBeLessThan(1e-6);
  });
});

describe('a SOFA file', () => {
  it.each(
    [44100, 48000, 96000, 32000].flatMap((rate) => HEADS.map((head) => [rate, ...head] as const)),
  )('keeps, at %i Hz, the differences between the ears of %s', async (rate, _, head) => {
    const sofa = await head();
    const { from } = await build(at(0), sofa, rate);
    const measured = await horizonOf(sofa);
    for (const azimuth of [0, 30, 90, 135, 300]) {
      const [heard, data] = [from(azimuth), measured(azimuth)];
      expect(Math.abs(timeDifference(heard, rate) - timeDifference(data, 44100))).toBeLessThan(
        32e-6,
      );
      for (const hertz of [500, 2000, 6000]) {
        expect(ears(heard, hertz, rate).level).toBeCloseTo(ears(data, hertz, 44100).level, 1);
        expect(ears(heard, hertz, rate).phase).toBeCloseTo(ears(data, hertz, 44100).phase, 1);
      }
    }
  });

  it('is brought to unit power, whatever its level and rate', async () => {
    const sofa = await writeSofa({
      'Data.IR': [
        [2, 2, 1],
        [30, 40, 40, 30],
      ],
    });
    for (const rate of [48000, 44100, 96000]) {
      const levels = (await build(at(0), sofa, rate))
        .from(90)
        .map((ear) => levelAt(ear, 3000, rate));
      expect(levels).toEqual([expect.closeTo(0.6, 2), expect.closeTo(0.8, 2)]);
    }
  });

  it('has its Data.Delay applied, less what all directions share', async () => {
    const whole = await build(
      at(0),
      await writeSofa({
        'Data.Delay': [
          [2, 2],
          [100, 130, 120, 100],
        ],
      }),
    );
    expect(whole.from(90).map((ear) => ear.findIndex((x) => x > 0.1))).toEqual([0, 30]);
    expect(whole.from(-90).map((ear) => ear.findIndex((x) => x > 0.1))).toEqual([20, 0]);
    const part = await build(
      at(0),
      await writeSofa({
        'Data.Delay': [
          [1, 2],
          [0, 2.5],
        ],
      }),
    );
    expect(ears(part.from(90), 1000, 48000).phase).toBeCloseTo((2 * Math.PI * 2.5) / 48, 3);
  });

  it('may turn the listener in place of moving the source', async () => {
    const turning = {
      SourcePosition: [
        [1, 3],
        [2, 0, 0],
      ],
      ListenerView: [
        [2, 3],
        [0, -1, 0, 0, 1, 0],
      ],
    };
    const { from } = await build(at(0), await writeSofa(turning));
    expect(ears(from(90), 1000, 48000).level).toBeCloseTo(6.02, 1);
  });

  it('draws a warning for speakers that it has no direction for', async () => {
    const { warnings } = await build(ringLayout(4), await writeSofa());
    expect(warnings).toEqual([expect.stringContaining('channels 1, 3')]);
  });

  it.each([
    [{}, { Conventions: 'CF' }, /not a SOFA file/],
    [{}, { DataType: 'TF' }, /holds TF data/],
    [{ SourcePosition: undefined }, {}, /has no SourcePosition/],
    [
      {
        SourcePosition: [
          [1, 2],
          [0, 0],
        ],
      },
      {},
      /SourcePosition is 1 × 2/,
    ],
    [
      {
        'Data.IR': [
          [2, 1, 1],
          [1, 1],
        ],
      },
      {},
      /2 ears/,
    ],
    [
      {
        'Data.IR': [
          [2, 2, 1],
          [1, NaN, 1, 1],
        ],
      },
      {},
      /not numbers/,
    ],
    [
      {
        'Data.IR': [
          [2, 2, 1],
          [0, 0, 0, 0],
        ],
      },
      {},
      /silent/,
    ],
    [{ 'Data.SamplingRate': [[1], [44.1]] }, {}, /sample rate cannot be 44.1/],
    [
      {
        'Data.Delay': [
          [1, 2],
          [0, 48000],
        ],
      },
      {},
      /last 1000 ms/,
    ],
  ])('is refused with a reason (%#)', async (changes, attributes, reason) => {
    await expect(build(at(0), await writeSofa(changes, attributes))).rejects.toThrow(reason);
  });

  it('is refused when cut short, empty or of another kind', async () => {
    const whole = fs.readFileSync(await modelledHead());
    const files = { a: whole.subarray(0, whole.length / 2), b: '', c: '<html>' };
    const folder = tempFolder(files);
    for (const name of Object.keys(files)) {
      await expect(build(at(0), path.join(folder, name))).rejects.toThrow(
        `from ${name}: it is not a SOFA`,
      );
    }
  });
});
