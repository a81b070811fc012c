import { describe, expect, it } from 'vitest';
import {
  fileOf,
  fixture,
  largestDifference,
  meanDifference,
  openSound,
  readAll,
  readRange,
  sweep,
} from '../../../test/support/sound.js';
import { tempFolder } from '../../../test/support/show.js';

const LONG = 280_001;
const EXPECTED = sweep(LONG);
const open = (bytes: Uint8Array) => openSound(`${tempFolder({ 'a.mp3': bytes })}/a.mp3`);
/** At a constant bit rate, LAME lowers the level by 5 %. */
const CODING_ERROR = 0.012;

describe('an MP3 file', () => {
  it('has its exact length, and its channels in place from the first sample', async () => {
    const channels = await readAll(await openSound(fileOf(fixture('short.mp3'))));
    expect(channels.map(({ length }) => length)).toEqual([9001, 9001]);
    channels.forEach((samples, c) =>
      expect(meanDifference(samples, sweep(9001, c))).toBeLessThan(CODING_ERROR),
    );
  });

  it('gives the same samples in any order, with no seam between runs', async () => {
    const whole = await readRange(await open(fixture('long.mp3')));
    const error = whole.map((sample, i) => sample - EXPECTED[i]);
    expect(whole.length).toBe(LONG);
    expect(meanDifference(whole, EXPECTED)).toBeLessThan(0.005);
    expect(Math.max(...error.subarray(2 ** 18 - 2000, 2 ** 18 + 2000).map(Math.abs))).toBeLessThan(
      0.01,
    );
    const sound = await open(fixture('long.mp3'));
    for (const at of [270_000, 2 ** 18 - 100, 5, 150_000, 20_000]) {
      const part = await readRange(sound, 0, at, 3000);
      expect(largestDifference(part, whole.subarray(at, at + 3000))).toBe(0);
    }
  });

  it.each(['bare.mp3', 'short.mp2'])('starts on time with no summary: %s', async (name) => {
    const samples = await readRange(await open(fixture(name)), 0, 0, 8000);
    expect(meanDifference(samples, sweep(8000))).toBeLessThan(CODING_ERROR);
  });

  it.each([
    ['zeros before it', Buffer.concat([Buffer.alloc(700), fixture('bare.mp3')])],
    ['an ID3v1 tag', Buffer.concat([fixture('bare.mp3'), Buffer.from('TAG'.padEnd(128))])],
    ['an APE tag', Buffer.concat([fixture('bare.mp3'), Buffer.from('APETAGEX'.padEnd(3000, 'x'))])],
  ])('sounds the same with %s', async (_, bytes) => {
    const plain = await readRange(await open(fixture('bare.mp3')));
    expect(largestDifference(await readRange(await open(bytes)), plain)).toBe(0);
  });

  it('goes by its packets where it was cut short, or joined to another', async () => {
    const bytes = fixture('long.mp3');
    const cut = await open(bytes.subarray(0, bytes.length / 2));
    expect(cut.frames / LONG).toBeCloseTo(0.5, 1);
    expect(meanDifference(await readRange(cut), sweep(cut.frames))).toBeLessThan(0.005);
    const joined = await open(Buffer.concat([fixture('short.mp3'), fixture('short.mp3')]));
    expect((await readRange(joined)).length).toBeGreaterThan(2 * 9001);
  });

  it('loses only a damaged stretch, and keeps its time', async () => {
    const sound = await open(fixture('long.mp3').fill(0, 9000, 9500));
    await expect(readRange(sound)).rejects.toThrow(/a.mp3 is damaged: the sound at \d.\d\d s/);
    const later = await readRange(sound, 0, 200_000, 20_000);
    expect(meanDifference(later, EXPECTED.subarray(200_000, 220_000))).toBeLessThan(0.005);
  });

  it('plays no burst where a wrong byte has raised the level of a packet', async () => {
    // Within the side information of the second packet lies its gain.
    const sound = await open(fixture('bare.mp3').fill(0xff, 192 + 8, 192 + 11));
    await expect(readRange(sound)).rejects.toThrow('a.mp3 is damaged: the sound at 0.00 s');
  });

  it('is refused by name if it holds something else', async () => {
    await expect(open(Buffer.alloc(5000, 'text'))).rejects.toThrow(
      'a.mp3 is a file in which no MP3',
    );
  });
});
