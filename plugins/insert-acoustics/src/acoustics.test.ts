import { positionAt, type BlockContext } from 'periphon/sdk';
import { describe, expect, it } from 'vitest';
import {
  amplitudeAt,
  between,
  buildBlock,
  decibels,
  impulse,
} from '../../../test/support/blocks.js';
import { levelOf, noise, residue, signal, sine } from '../../../test/support/blocks.js';
import { peak, RATE } from '../../../test/support/show.js';
import { largestDifference } from '../../../test/support/sound.js';
import { AirFilter } from './air-filter.js';
import { Atmosphere } from './atmosphere.js';
import plugin from './index.js';

const BLOCK = 64 / RATE;
const build = (settings: string) =>
  buildBlock(plugin, 'acoustics', { messages: settings.split(', ') });

/** The context for a source at some metres. */
function at(metres: number, { jumps = false, facing = 0 } = {}): Partial<BlockContext> {
  const source = { ...positionAt(0, 0, metres), index: 0, spread: 0, coord: undefined, facing };
  return { source, jump: jumps ? source : undefined };
}

describe('the level', () => {
  it.each([
    ['rolloff 6', 0.2, 0, 1],
    ['rolloff 6', 8, 0, 10 ** (-18 / 20)],
    ['rolloff 3', 16, 0, 10 ** (-12 / 20)],
    ['directivity 0', 1, 180, 1],
    ['directivity 0.5', 1, 90, 0.5],
    ['directivity 0.5', 1, 180, 0],
    ['directivity 1', 1, -60, 0.5],
  ])('with %s, at %d m and turned by %d°, is %d', async (settings, metres, facing, gain) => {
    const { play } = await build(settings);
    const [output] = play([signal(0.1, () => 1)], { each: () => at(metres, { facing }) });
    expect(output.at(-1)).toBeCloseTo(gain, 5);
  });

  it('is all that changes with no air and no time of flight', async () => {
    const input = noise(0.05);
    const [output] = (await build('air 0, doppler 0, rolloff 0')).play([input], {
      each: () => at(70),
    });
    expect(largestDifference(output, input)).toBe(0);
  });
});

describe('the air', () => {
  const OCTAVES = [125, 250, 500, 1000, 2000, 4000, 8000];

  it("has the standard's absorption at 20 °C and 70%, in dB a kilometre", () => {
    // The bands' exact centres, as ISO 9613 tabulates them.
    const atmosphere = new Atmosphere([-3, 0, 3, 6, 9].map((n) => 1000 * 10 ** (n / 10)));
    atmosphere.follow({ temperature: 20, humidity: 70 });
    const found = [...atmosphere.absorption].map((dB) => (1000 * dB).toFixed(1));
    expect(found).toEqual(['2.8', '5.0', '9.0', '22.9', '76.6']);
  });

  it.each([44100, 48000, 96000])(
    'is within 1.5 dB of it over 100 m in any weather, at %d Hz',
    (rate) => {
      const truth = new Atmosphere([...OCTAVES, 3000, 6000]);
      for (const temperature of [-20, -10, 0, 10, 20, 30, 40, 50]) {
        for (const humidity of [0, 5, 10, 20, 35, 50, 70, 100]) {
          const filter = Object.assign(new AirFilter(rate), { metres: 100, gain: 1 });
          for (const one of [truth, filter.atmosphere]) one.follow({ temperature, humidity });
          const response = new Float32Array(1024).fill(1, 512, 513);
          // Blocks of any length must do.
          for (let at = 0; at < response.length; at += 61) {
            const part = response.subarray(at, at + 61);
            filter.block.set(part);
            filter.process(part.length);
            part.set(filter.block.subarray(0, part.length));
          }
          const errors = [...OCTAVES, 3000, 6000].map(
            (hz, i) => decibels(256 * amplitudeAt(response, hz, rate)) + 100 * truth.absorption[i],
          );
          expect(Math.max(...errors.map(Math.abs)), `${temperature} °C, ${humidity}%`).toBeLessThan(
            1.5,
          );
        }
      }
    },
  );
});

describe('the time of flight', () => {
  it('is that of 343 m/s', async () => {
    const [output] = (await build('air 0, rolloff 0')).play([impulse(0.2)], {
      each: () => at(34.3),
    });
    expect(output[4800]).toBeCloseTo(1, 5);
  });

  it('loses no sound by resting through silence, and is heard again after a jump further away', async () => {
    const { play } = await build('air 0, rolloff 0');
    const each = (time: number) => {
      const block = Math.round(time / BLOCK);
      return at(block < 150 ? 3.43 : 102.9, { jumps: block === 150 });
    };
    const [output] = play([signal(0.5, (_, i) => Number(i === 63 || i === 6400))], { each });
    const heard = [...output.keys()].filter((i) => Math.abs(output[i]) > 1e-4);
    expect(heard).toEqual([543, 6880, 14463, 20800]);
  });

  it.each([
    [1000, 80],
    [8000, 62],
    [14000, 57],
  ])('shifts %d Hz at 20 m/s, with artefacts %d dB down', async (hz, down) => {
    const { play } = await build('air 0, rolloff 0');
    const [output] = play([sine(0.5, hz)], { each: (time) => at(30 - 20 * (time + BLOCK)) });
    const ideal = signal(0.5, (t) =>
      Math.sin(2 * Math.PI * hz * (t - (30 - 20 * (t + 1 / RATE)) / 343)),
    );
    expect(
      levelOf(
        between(
          output.map((x, i) => x - ideal[i]),
          0.1,
          0.5,
        ),
      ),
    ).toBeLessThan(-3 - down);
  });

  it('crossfades over a jump, and over one that comes meanwhile', async () => {
    const { play } = await build('rolloff 1');
    const each = (time: number) => {
      const block = Math.round(time / BLOCK);
      return at(block < 225 ? 2 : block < 230 ? 40 : 9, { jumps: block === 225 || block === 230 });
    };
    const [output] = play([sine(0.5, 1000)], { each });
    expect(peak(between(residue(output, 1000), 0.2, 0.5))).toBeLessThan(0.005);
    expect(amplitudeAt(between(output, 0.4, 0.5), 1000)).toBeCloseTo(10 ** (-Math.log2(9) / 20), 1);
  });

  it("joins a tracker's steps into a steady shift", async () => {
    const { play } = await build('air 0, rolloff 0');
    const each = (time: number) => {
      const block = Math.round(time / BLOCK);
      return at(5 + 10 * BLOCK * (block - (block % 25)), { jumps: block % 25 === 0 });
    };
    const late = between(play([sine(1.5, 1000)], { each })[0], 1.3, 1.5);
    expect(amplitudeAt(late, 1000 * (1 - 10 / 343))).toBeGreaterThan(0.99);
  });
});

it('makes no click when a parameter jumps, or as a source passes through the listener', async () => {
  const changes = ['doppler 0', 'air 0', 'doppler 1', 'air 1', 'humidity 10', 'temperature -5'];
  const { play } = await build('rolloff 0');
  const each = (time: number) => ({
    ...at(Math.abs(4 - 5 * time)),
    ramp: Math.round(time / BLOCK) % 75 === 0 ? 960 : undefined,
  });
  const [output] = play([sine(1, 200)], { changes, each });
  expect(peak(between(residue(output, 200), 0.05, 1))).toBeLessThan(0.002);
});
