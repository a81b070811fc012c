import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { flacBytes, noise } from '../../../test/support/encoders.js';
import { needs } from '../../../test/support/needs.js';
import { tempFolder } from '../../../test/support/show.js';
import {
  fileOf,
  largestDifference,
  openSound,
  readRange,
  shell,
  soxSamples,
} from '../../../test/support/sound.js';
import { ByteFile } from '../../../core/src/io/sound/byte-file.js';

/** Noise between silences, so that packets differ widely in size. */
function encode({ bits = 16, rate = 48000, seconds = 2, block = 4096 } = {}) {
  const expected = [1, 2].map((seed) =>
    noise((seconds + 1) * rate, bits, seed)
      .fill(0, 0, rate / 2)
      .fill(0, 1.5 * rate, 2 * rate),
  );
  return { bytes: flacBytes(expected, bits, rate, block), expected };
}

/** The same shape of sound from the reference encoder, which predicts and pairs channels. */
function encodeWithFlac({ options = '', bits = 16, rate = 48000 }) {
  needs('sox', 'flac');
  const folder = tempFolder();
  shell(
    folder,
    `sox -R -D -r ${rate} -c 2 -n -b ${bits} a.wav synth 2 noise pinknoise pad 0.5 0.5@1`,
  );
  shell(folder, `flac --lax ${options} a.wav`);
  const bytes = fs.readFileSync(path.join(folder, 'a.flac'));
  return { bytes, expected: soxSamples(path.join(folder, 'a.wav'), 2) };
}

describe('FLAC', () => {
  it.each([
    { bits: 8, block: 192 },
    { bits: 24, rate: 44100 },
    { options: '-8' },
    { options: '-0 --no-seektable' },
    { options: '-b 16' },
    { options: '-b 65535', bits: 24 },
    { options: '-b 1000', bits: 32 },
    { options: '-5', rate: 96001 },
  ])('gives the samples that were encoded, in any order of reads: %o', async (format) => {
    const { bytes, expected } = format.options ? encodeWithFlac(format) : encode(format);
    const sound = await openSound(fileOf(bytes), format.rate);
    expect(sound.frames).toBe(expected[0].length);
    const property = fc.asyncProperty(
      fc.nat(1),
      fc.nat(sound.frames - 9000),
      fc.nat(9000),
      async (channel, from, frames) => {
        const read = await readRange(sound, channel, from, frames);
        return largestDifference(read, expected[channel].subarray(from, from + frames)) === 0;
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 25 });
    expect(largestDifference(await readRange(sound, 1), expected[1])).toBe(0);
  });

  it('seeks without reading what comes before', async () => {
    const { bytes, expected } = encode({ seconds: 30 });
    const spy = vi.spyOn(ByteFile.prototype, 'read');
    onTestFinished(() => spy.mockRestore());
    const read = await readRange(await openSound(fileOf(bytes)), 0, 1_300_000, 100);
    expect(read).toEqual(expected[0].subarray(1_300_000, 1_300_100));
    expect(spy.mock.calls.reduce((sum, [, length]) => sum + length, 0)).toBeLessThan(
      bytes.length / 8,
    );
  });

  it('reads past ID3 tags at both ends', async () => {
    const { bytes, expected } = encode();
    const front = Buffer.concat([Buffer.from('ID3\x04\0\0\0\0\x01\0'), Buffer.alloc(128, 0xff)]);
    const sound = await openSound(
      fileOf(Buffer.concat([front, bytes, Buffer.from('TAG'.padEnd(128))])),
    );
    expect(largestDifference(await readRange(sound), expected[0])).toBe(0);
  });

  it('plays a file that was cut short as far as it goes', async () => {
    const { bytes, expected } = encode();
    const sound = await openSound(fileOf(bytes.subarray(0, bytes.length >> 1)));
    expect(sound.frames).toBeGreaterThan(60_000);
    expect(largestDifference(await readRange(sound), expected[0].subarray(0, sound.frames))).toBe(
      0,
    );
  });

  it('names the time of a damaged stretch, and reads both sides of it', async () => {
    const { bytes, expected } = encode({ seconds: 6 });
    const middle = bytes.length >> 1;
    const sound = await openSound(fileOf(bytes.fill(0x55, middle - 50_000, middle + 50_000)));
    await expect(readRange(sound)).rejects.toThrow(/sound is damaged: the sound at 3\.\d\d s/);
    for (const from of [100_000, 240_000]) {
      expect(await readRange(sound, 0, from, 500)).toEqual(expected[0].subarray(from, from + 500));
    }
  });
});

it('goes by its packets where the header states too few frames, and names the speakers', async () => {
  const bytes = flacBytes(
    [1, 2, 3, 4, 5, 6].map((seed) => noise(5000, 16, seed)),
    16,
    48000,
  );
  bytes.writeUInt32BE(100, 22);
  const { info } = await openSound(fileOf(bytes));
  expect(info.frames).toBe(5000);
  expect(info.speakers?.map((speaker) => speaker?.name).join(' ')).toBe('FL FR FC LFE SL SR');
});
