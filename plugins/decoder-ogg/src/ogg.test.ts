import fc from 'fast-check';
import { isUserError } from 'periphon/sdk';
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
import { checksum } from './pages.js';

const LONG = 280_001;
const EXPECTED = sweep(LONG);
const CODING_ERROR = 0.015;
const open = (bytes: Uint8Array) => openSound(fileOf(bytes));

/** The file with each page changed, and its checksum made right again. */
function rewritten(name: string, change: (page: Buffer, index: number) => void) {
  const pages = fixture(name)
    .toString('latin1')
    .split(/(?=OggS)/);
  return Buffer.concat(
    pages.map((text, index) => {
      const page = Buffer.from(text, 'latin1');
      change(page, index);
      page.writeInt32LE(checksum(page), 22);
      return page;
    }),
  );
}

describe.each(['ogg', 'opus'])('an .%s file', (type) => {
  const long = `long.${type}`;

  it('has its exact length, the same samples in any order, and no seam between runs', async () => {
    const whole = await readRange(await open(fixture(long)));
    expect(whole.length).toBe(LONG);
    expect(meanDifference(whole, EXPECTED)).toBeLessThan(CODING_ERROR);
    const seam = [whole, EXPECTED].map((all) => all.subarray(2 ** 18 - 500, 2 ** 18 + 500));
    expect(largestDifference(seam[0], seam[1])).toBeLessThan(2 * CODING_ERROR);
    const sound = await open(fixture(long));
    for (const at of [270_000, 2 ** 18 - 100, 5, 150_000, 20_000]) {
      const part = await readRange(sound, 0, at, 3000);
      expect(largestDifference(part, whole.subarray(at, at + 3000))).toBe(0);
    }
  });

  it('keeps its channels in their order, with the centre second, and names them', async () => {
    const sound = await open(fixture(`three.${type}`));
    expect(sound.info.speakers?.map((speaker) => speaker?.name)).toEqual(['FL', 'FC', 'FR']);
    (await readAll(sound)).forEach((samples, c) =>
      expect(meanDifference(samples, sweep(9001, [0, 2, 1][c]))).toBeLessThan(CODING_ERROR),
    );
  });

  it('starts at its first sample where its times do not start at 0', async () => {
    const late = rewritten(long, (page, index) => {
      if (index > 1) page.writeBigInt64LE(page.readBigInt64LE(6) + 10n ** 10n, 6);
    });
    const sound = await open(late);
    expect(sound.frames).toBe(LONG);
    const samples = await readRange(sound, 0, 0, 20_000);
    expect(meanDifference(samples, sweep(20_000))).toBeLessThan(CODING_ERROR);
  });

  it('loses only a damaged page, and plays as far as it goes when cut short', async () => {
    const bytes = fixture(long);
    const middle = bytes.length >> 1;
    const sound = await open(Buffer.from(bytes).fill(0x55, middle, middle + 5));
    await expect(readRange(sound)).rejects.toThrow(/sound is damaged: the sound at \d.\d\d s/);
    const later = await readRange(sound, 0, 240_000, 30_000);
    expect(meanDifference(later, EXPECTED.subarray(240_000, 270_000))).toBeLessThan(CODING_ERROR);
    const cut = await readRange(await open(bytes.subarray(0, middle)));
    expect(cut.length).toBeGreaterThan(LONG / 4);
    expect(meanDifference(cut, sweep(cut.length))).toBeLessThan(CODING_ERROR);
  });

  it('is read or refused whatever its pages hold', async () => {
    const edit = fc.tuple(fc.nat(2), fc.nat(80), fc.constantFrom(0, 1, 0x7f, 0xff));
    const property = fc.asyncProperty(fc.array(edit, { maxLength: 3 }), async (edits) => {
      const bytes = rewritten(`three.${type}`, (page, index) => {
        for (const [on, at, value] of edits) if (on === index) page[at] = value;
      });
      try {
        return (await readRange(await open(bytes), 0, 0, 400)).every(Number.isFinite);
      } catch (error) {
        return isUserError(error) && !error.message.includes('failed to decode');
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

it('gives the loop that the comments hold', async () => {
  expect((await open(fixture('long.ogg'))).info.loops).toEqual([{ start: 100, end: 1000 }]);
});

it("applies an Opus header's gain, and knows its ambisonic mapping", async () => {
  const HEAD = 28;
  const half = rewritten('long.opus', (page, i) => i === 0 && page.writeInt16LE(-1541, HEAD + 16));
  const samples = (await readRange(await open(half), 0, 0, 9000)).map((sample) => 2 * sample);
  expect(meanDifference(samples, sweep(9000))).toBeLessThan(CODING_ERROR);
  const field = rewritten('four.opus', (page, i) => i === 0 && page.writeUInt8(2, HEAD + 18));
  expect((await open(field)).info).toMatchObject({ channels: 4, bFormat: 'ambix' });
});

it('leaves a chain of streams to another decoder, and does not play only the first', async () => {
  const second = rewritten('three.ogg', (page) => page.writeUInt32LE(77, 14));
  await expect(open(Buffer.concat([fixture('three.ogg'), second]))).rejects.toThrow('a chain');
});
