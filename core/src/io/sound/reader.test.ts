import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { aiffBytes, flacBytes, noise, rifxBytes } from '../../../../test/support/encoders.js';
import { tempFolder, wavBytes } from '../../../../test/support/show.js';
import { fileOf, openSound, readRange, samplesOf, STOCK } from '../../../../test/support/sound.js';
import { isUserError } from '../../sdk/index.js';
import { openSoundFile } from './reader.js';

const RAMP = [0.25, -0.5, 0.75, -1];
const plain = () => wavBytes([RAMP]);

describe('any format', () => {
  const channels = [1, 2].map((seed) => noise(300, 24, seed));

  it.each([
    ['WAV', wavBytes(channels)],
    ['RIFX', rifxBytes(channels, 24, 48000)],
    ['AIFF', aiffBytes(channels, 24, 48000)],
    ['FLAC', flacBytes(channels, 24, 48000)],
  ])('reads or refuses damaged %s files, and never crashes', async (_, whole) => {
    const file = fileOf(whole);
    const edits = fc.array(fc.tuple(fc.nat(130), fc.constantFrom(0, 1, 0x7f, 0xff)), {
      maxLength: 3,
    });
    const property = fc.asyncProperty(
      edits,
      fc.option(fc.nat(200), { freq: 2 }),
      async (changes, cut) => {
        const bytes = Buffer.from(whole);
        for (const [at, value] of changes) bytes[at] = value;
        fs.writeFileSync(file, bytes.subarray(0, cut ?? undefined));
        try {
          const samples = await readRange(await openSound(file), 0, 0, 400);
          return samples.every(Number.isFinite);
        } catch (error) {
          // A fault that the host had to catch for the decoder counts as a crash.
          return isUserError(error) && !error.message.includes('failed to decode');
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('turns NaN and infinities into silence', async () => {
    expect(await samplesOf(wavBytes([[NaN, Infinity, -Infinity, 2]]))).toEqual([0, 0, 0, 2]);
  });

  it('gives zeros past the end', async () => {
    const sound = await openSound(fileOf(plain()));
    expect([...(await readRange(sound, 0, 2, 4))]).toEqual([0.75, -1, 0, 0]);
    expect([...(await readRange(sound, 0, 1e12, 2))]).toEqual([0, 0]);
  });
});

describe('refusals', () => {
  it.each([
    [Buffer.from('ID3\x03\0\0\0\0\0\0\xff\xfb\x90\0', 'latin1'), 'cue.wav is an MP3 file'],
    ['OggS\0\x02', 'cue.wav is an Ogg file'],
    ['\0\0\0 ftypM4A ', 'M4A'],
    ['some notes', 'unknown format'],
    ['', 'cue.wav holds no sound'],
  ])('names the cause (%#)', async (bytes, message) => {
    await expect(
      openSoundFile(fileOf(bytes), 'cue.wav', 48000, { plugins: STOCK }),
    ).rejects.toMatchObject({
      name: 'UserError',
      message: expect.stringContaining(message),
      fix: expect.any(String),
    });
  });

  it('names a missing file and a folder', async () => {
    const folder = tempFolder();
    await expect(openSound(path.join(folder, 'x'))).rejects.toThrow('cannot read x: no such file');
    await expect(openSound(folder)).rejects.toThrow('it is a folder');
  });

  it('reports a file that shrinks while it plays', async () => {
    const file = fileOf(plain());
    const sound = await openSound(file);
    fs.truncateSync(file, 44);
    await expect(readRange(sound)).rejects.toThrow('has become shorter');
  });
});
