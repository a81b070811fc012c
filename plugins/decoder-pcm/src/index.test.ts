import { describe, expect, it } from 'vitest';
import { aiffBytes, noise, rifxBytes } from '../../../test/support/encoders.js';
import { wavBytes } from '../../../test/support/show.js';
import { fileOf, openSound, readAll, samplesOf } from '../../../test/support/sound.js';

const RAMP = [0.25, -0.5, 0.75, -1];
const plain = () => wavBytes([RAMP]);

function chunk(id: string, content: string, pad = '') {
  const size = Buffer.alloc(4);
  size.writeUInt32LE(content.length);
  return Buffer.concat([Buffer.from(id), size, Buffer.from(content + pad, 'latin1')]);
}

function patched(at: number, value: number, length = 4, bytes = plain()) {
  bytes.writeUIntLE(value, at, length);
  return bytes;
}

describe('integer samples', () => {
  it.each([
    ['AIFF', 8, aiffBytes],
    ['AIFF', 16, aiffBytes],
    ['AIFF', 24, aiffBytes],
    ['AIFF', 32, aiffBytes],
    ['RIFX', 16, rifxBytes],
    ['RIFX', 24, rifxBytes],
  ])('of %s at %i bits are read exactly, across blocks', async (_, bits, encode) => {
    const channels = [1, 2, 3].map((seed) => noise(9001, bits, seed));
    const sound = await openSound(fileOf(encode(channels, bits, 44100)), 44100);
    expect(sound.fileRate).toBe(44100);
    expect(await readAll(sound)).toEqual(channels);
  });

  it('of little-endian AIFC are read too', async () => {
    const bytes = aiffBytes([Float32Array.from(RAMP)], 16, 48000, 'sowt');
    bytes.subarray(-8).swap16();
    expect(await samplesOf(bytes)).toEqual(RAMP);
  });
});

describe('awkward WAV files', () => {
  const withChunk = (extra: Buffer) =>
    Buffer.concat([plain().subarray(0, 36), extra, plain().subarray(36)]);

  it.each([
    ['an odd chunk', withChunk(chunk('bext', 'abc', '\0'))],
    ['an odd chunk padded with a space', withChunk(chunk('bext', 'abc', ' '))],
    ['an odd chunk without its pad', withChunk(chunk('bext', 'abc'))],
    ['a chunk after the samples', Buffer.concat([plain(), chunk('LIST', 'INFOabcd')])],
    [
      'its format last',
      Buffer.concat([plain().subarray(0, 12), plain().subarray(36), plain().subarray(12, 36)]),
    ],
    ['a data size of 0', patched(40, 0)],
    ['a data size of 0xFFFFFFFF', patched(40, 0xffffffff)],
    ['a RIFF size of 0', patched(4, 0)],
    ['no block size', patched(32, 0, 2)],
    ['an ID3 tag in front', Buffer.concat([Buffer.from('ID3\x03\0\0\0\0\0\x02ab'), plain()])],
  ])('reads one with %s', async (_, bytes) => {
    expect(await samplesOf(bytes)).toEqual(RAMP);
  });

  it('takes the size of a BW64 file from its ds64 chunk', async () => {
    const ds64 = patched(16, 16, 4, chunk('ds64', '\0'.repeat(28)));
    const parts = [Buffer.from('BW64....WAVE'), ds64, patched(40, 0xffffffff).subarray(12)];
    expect(await samplesOf(Buffer.concat([...parts, chunk('axml', '<adm/>')]))).toEqual(RAMP);
  });

  it('keeps the whole frames of one that was cut short', async () => {
    expect(await samplesOf(plain().subarray(0, -5))).toEqual(RAMP.slice(0, 2));
  });
});

it.each([
  [Buffer.concat([wavBytes([[]]), chunk('LIST', 'INFOabcd')]), 'holds no sound'],
  [patched(20, 0x11, 2), 'compressed as ADPCM'],
  [patched(22, 0, 2), '0 channels'],
  [patched(22, 2000, 2), '2000 channels'],
  [patched(24, 0), 'at 0 Hz'],
  [plain().subarray(0, 36), 'no data chunk'],
  [aiffBytes([Float32Array.from(RAMP)], 16, 48000, 'ima4'), 'compressed as "ima4"'],
])('names the cause of a refusal (%#)', async (bytes, message) => {
  await expect(samplesOf(bytes)).rejects.toMatchObject({
    name: 'UserError',
    message: expect.stringContaining(message),
    fix: expect.any(String),
  });
});
