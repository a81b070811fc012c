import fc from 'fast-check';
import type { EncodedFile } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { fixture } from '../../../test/support/sound.js';
import { readMp4 } from './mp4.js';

const headerOf = (bytes: Buffer) =>
  readMp4({
    size: bytes.length,
    read: (at, length) => Promise.resolve(bytes.subarray(at, at + length)),
  } as EncodedFile);

it.each([
  ['short.m4a', 2, 9001],
  ['alac.m4a', 1, 1001],
])('reads the exact length of %s without ffmpeg', async (name, channels, frames) => {
  expect(await headerOf(fixture(name))).toEqual({ channels, frames, sampleRate: 48000 });
});

it("takes the length from Apple's comment", async () => {
  const text = `iTunSMPB\0\0\0\x84data\0\0\0\x01\0\0\0\0 00000000 00000840 000001CA 0000000000001F40`;
  const plain = fixture('short.m4a');
  const bytes = Buffer.concat([plain, Buffer.from(text, 'latin1')]);
  for (const at of ['moov', 'udta'].map((type) => plain.lastIndexOf(type) - 4)) {
    bytes.writeUInt32BE(bytes.readUInt32BE(at) + text.length, at);
  }
  expect(await headerOf(bytes)).toMatchObject({ frames: 8000 });
});

it('gives whole figures or nothing, whatever the header holds', async () => {
  const plain = fixture('short.m4a');
  const place = fc.integer({ min: plain.lastIndexOf('moov') - 4, max: plain.length - 1 });
  const edits = fc.array(fc.tuple(place, fc.constantFrom(0, 1, 0x80, 0xff)), { maxLength: 6 });
  const property = fc.asyncProperty(edits, async (changes) => {
    const bytes = Buffer.from(plain);
    for (const [at, value] of changes) bytes[at] = value;
    return Object.values((await headerOf(bytes)) ?? {}).every(Number.isSafeInteger);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
