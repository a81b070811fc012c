import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { needs } from '../../../../test/support/needs.js';
import { peak, tempFolder, wavBytes } from '../../../../test/support/show.js';
import {
  fileOf,
  largestDifference,
  openSound,
  readRange,
  shell,
  soxSamples,
} from '../../../../test/support/sound.js';

const sine = (hz: number, rate: number, frames: number) =>
  new Float32Array(frames).map((_, i) => Math.sin((2 * Math.PI * hz * i) / rate));
const middle = (samples: Float32Array) => samples.subarray(1000, -1000);
const MINUS_90_DB = 3e-5;

describe('resampling', () => {
  it.each([
    [44100, 48000, 1000],
    [44100, 48000, 19500],
    [22050, 48000, 9000],
    [8000, 96000, 3000],
    [96000, 48000, 20000],
    [192000, 44100, 15000],
    [47999, 48000, 18000],
    [96001, 44100, 18000],
  ])(
    'from %i to %i Hz keeps the level and time of a %i Hz sine, and adds nothing',
    async (from, to, hz) => {
      const sound = await openSound(fileOf(wavBytes([sine(hz, from, from >> 2)], from)), to);
      expect(sound.fileRate).toBe(from);
      expect(sound.frames).toBe(Math.round(((from >> 2) * to) / from));
      const expected = middle(sine(hz, to, sound.frames));
      expect(largestDifference(middle(await readRange(sound)), expected)).toBeLessThan(MINUS_90_DB);
    },
  );

  it.each([24100, 25000, 40000])('lets no alias of %i Hz through to 48 kHz', async (hz) => {
    const sound = await openSound(fileOf(wavBytes([sine(hz, 96000, 20000)], 96000)));
    expect(peak(middle(await readRange(sound)))).toBeLessThan(MINUS_90_DB);
  });

  it('gives the same samples whatever the order and size of reads', async () => {
    const file = fileOf(wavBytes([sine(440, 44100, 90000), sine(5000, 44100, 90000)], 44100));
    const [first, second] = [await openSound(file), await openSound(file)];
    const whole = [await readRange(first, 0, 0, 120_000), await readRange(first, 1, 0, 120_000)];
    const property = fc.asyncProperty(
      fc.nat(1),
      fc.nat(100_000),
      fc.nat(9000),
      async (channel, from, frames) => {
        const read = await readRange(second, channel, from, frames);
        return largestDifference(read, whole[channel].subarray(from, from + frames)) === 0;
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 40 });
    expect(peak(whole[0].subarray(first.frames))).toBe(0);
  });

  it.each([4410, 10007, 50])('leaves no seam in a loop of %i frames', async (frames) => {
    const cycles = Math.ceil(frames / 40);
    const sound = await openSound(fileOf(wavBytes([sine(cycles, frames, frames)], 44100)), 48000, {
      loop: true,
    });
    const expected = sine(cycles, sound.frames, sound.frames);
    expect(largestDifference(await readRange(sound), expected)).toBeLessThan(MINUS_90_DB);
  });

  it('stays finite where the filter overshoots the largest float', async () => {
    const sound = await openSound(fileOf(wavBytes([new Float32Array(500).fill(3.4e38)], 44100)));
    expect((await readRange(sound)).every(Number.isFinite)).toBe(true);
  });

  it('agrees with sox', async () => {
    needs('sox');
    const folder = tempFolder();
    shell(
      folder,
      'sox -R -r 44100 -n -e float a.wav synth 0.5 noise gain -9 sinc -16k fade 0.05 0.5',
    );
    shell(folder, 'sox a.wav b.wav rate -v 48000');
    const read = await readRange(await openSound(path.join(folder, 'a.wav')));
    expect(largestDifference(read, soxSamples(path.join(folder, 'b.wav'), 1)[0])).toBeLessThan(
      MINUS_90_DB,
    );
  });
});
