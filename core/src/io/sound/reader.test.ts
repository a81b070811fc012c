import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import {
  aiffBytes,
  auBytes,
  cafBytes,
  flacBytes,
  noise,
  rifxBytes,
  wave64Bytes,
} from '../../../../test/support/encoders.js';
import { tempFolder, wavBytes } from '../../../../test/support/show.js';
import {
  BUILT_IN,
  fileOf,
  fixture,
  largestDifference,
  openSound,
  readRange,
  samplesOf,
} from '../../../../test/support/sound.js';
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
    ['Wave64', wave64Bytes(channels)],
    ['CAF', cafBytes(channels, 24, 48000)],
    ['AU', auBytes([noise(300, 16)], 48000)],
    ['MP3', fixture('short.mp3')],
    ['MP2', fixture('short.mp2')],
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
    await fc.assert(property, { seed: 1, numRuns: 100 });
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
    [Buffer.from('ID3\x03\0\0\0\0\0\0\xff\xf1\x50\0', 'latin1'), 'cue.wav is an AAC file'],
    ['OggS\0\x02', 'cue.wav is an Ogg file'],
    ['\0\0\0 ftypM4A ', 'M4A'],
    ['some notes', 'unknown format'],
    ['', 'cue.wav holds no sound'],
  ])('names the cause (%#)', async (bytes, message) => {
    await expect(
      openSoundFile(fileOf(bytes), 'cue.wav', 48000, { plugins: BUILT_IN }),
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
});

describe('a file that changes as it plays', () => {
  const FRAMES = 60_000;
  const before = noise(FRAMES, 16, 1);

  async function playing(options = {}) {
    const file = fileOf(aiffBytes([before], 16, 48000));
    // A change must move the time, however coarse the disk's clock.
    fs.utimesSync(file, 1, 1);
    const sound = await openSound(file, 48000, options);
    await readRange(sound, 0, 0, 10_000);
    return { file, rest: () => readRange(sound, 0, 20_000, FRAMES - 20_000) };
  }

  it.each([
    ['was written over', aiffBytes([before], 24, 48000)],
    ['was written over', aiffBytes([noise(FRAMES, 16, 2)], 16, 48000)],
    ['was written over', fixture('short.mp3')],
    ['was cut short', aiffBytes([before], 16, 48000).subarray(0, 100_000)],
    ['was emptied', ''],
  ])('gives no sample, and says that it %s (%#)', async (cause, bytes) => {
    const { file, rest } = await playing();
    fs.writeFileSync(file, bytes);
    await expect(rest()).rejects.toThrow(`sound ${cause}`);
    await expect(rest()).rejects.toThrow(`sound ${cause}`);
  });

  it.each<[string, (file: string) => void]>([
    ['touched', (file) => fs.utimesSync(file, 2, 2)],
    ['added to', (file) => fs.appendFileSync(file, 'more')],
    ['copied over by its like', (file) => fs.writeFileSync(file, fs.readFileSync(file))],
  ])('plays on when it is only %s', async (_, change) => {
    const { file, rest } = await playing();
    change(file);
    expect(largestDifference(await rest(), before.subarray(20_000))).toBe(0);
  });

  it.each<[string, (file: string) => void]>([
    ['removed', (file) => fs.rmSync(file)],
    ['replaced', (file) => fs.renameSync(fileOf(plain()), file)],
  ])('plays on when it is %s, and says so once', async (how, change) => {
    const onDisplaced = vi.fn();
    const { file, rest } = await playing({ onDisplaced });
    change(file);
    await vi.waitUntil(async () => (await rest(), onDisplaced.mock.calls.length), 30_000);
    expect(largestDifference(await rest(), before.subarray(20_000))).toBe(0);
    expect(onDisplaced.mock.calls).toMatchObject([
      [{ message: `sound was ${how} while it was in use, and the old sound plays on` }],
    ]);
  });
});
