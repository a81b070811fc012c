import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  aiffBytes,
  auBytes,
  cafBytes,
  fields,
  noise,
  rifxBytes,
  wave64Bytes,
} from '../../../test/support/encoders.js';
import { needs } from '../../../test/support/needs.js';
import { wavBytes } from '../../../test/support/show.js';
import { fileOf, openSound, readAll, readRange, samplesOf } from '../../../test/support/sound.js';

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
    ['CAF', 8, cafBytes],
    ['CAF', 24, cafBytes],
    ['AU', 16, (channels: Float32Array[], _: number, rate: number) => auBytes(channels, rate)],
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

it.each([
  ['A-law', 6, [0xd5, 0x55, 0xaa, 0x2a], [8, -8, 32256, -32256]],
  ['mu-law', 7, [0xff, 0xfe, 0x80, 0x00], [0, 8, 32124, -32124]],
])('expands %s as G.711 does', async (_, tag, stored, samples) => {
  const header = patched(32, 0x80001, 4, patched(20, tag, 2, patched(40, 4))).subarray(0, 44);
  const read = await samplesOf(Buffer.concat([header, Buffer.from(stored)]));
  expect(read.map((sample) => sample * 2 ** 15)).toEqual(samples);
});

describe('a header whose size is wrong', () => {
  const channels = [noise(3000, 16)];
  const put = (bytes: Buffer, at: number, size: Buffer) => (bytes.set(size, at), bytes);

  it.each([0, 1000, 2 ** 31 - 1, 2 ** 32 - 1])(
    'as %i does not cut the sound short',
    async (size) => {
      const [short, long] = [fields([size, 32]), fields([size, 64])];
      for (const bytes of [
        patched(40, size, 4, wavBytes(channels)),
        put(wave64Bytes(channels), 96, Buffer.from(long).reverse()),
        put(put(aiffBytes(channels, 16, 48000), 42, short), 22, fields([size >>> 1, 32])),
        put(cafBytes(channels, 16, 48000), 56, long),
        put(auBytes(channels, 48000), 8, short),
      ]) {
        expect(await samplesOf(bytes)).toEqual([...channels[0]]);
      }
    },
  );

  it.each([
    ['nothing', Buffer.alloc(0)],
    ['a chunk', chunk('LIST', 'INFOabcd')],
  ])('from wrapping past 4 GB does not either, with %s after the sound', async (_, trailer) => {
    needs('linux'); // for a file with a hole, which takes no room
    const file = fileOf(plain());
    fs.truncateSync(file, 44 + 2 ** 32);
    fs.appendFileSync(file, Buffer.concat([plain().subarray(44), trailer]));
    const sound = await openSound(file);
    expect(sound.frames).toBe(2 ** 30 + RAMP.length);
    expect([...(await readRange(sound, 0, 2 ** 30, 4))]).toEqual(RAMP);
  });

  it.each([
    ['a tag', Buffer.from(`APETAGEX${'x'.repeat(2000)}`)],
    ['a chunk that was cut short', chunk('LIST', 'x'.repeat(4000)).subarray(0, 2000)],
    ['chunks of unknown kinds', Buffer.concat([chunk('abcd', 'x'.repeat(999)), chunk('efgh', '')])],
    ['zeros', Buffer.alloc(4000)],
    ['a few stray bytes', Buffer.alloc(20, 0x99)],
  ])('is not suspected where %s follows', async (_, trailer) => {
    expect(await samplesOf(Buffer.concat([plain(), trailer]))).toEqual(RAMP);
  });
});

describe('what a header declares', () => {
  const infoOf = async (bytes: Buffer) => (await openSound(fileOf(bytes))).info;
  const silence = (count: number) => Array.from({ length: count }, () => new Float32Array(100));
  const little = (...values: number[]) =>
    Buffer.concat(values.map((value) => fields([value, 32]).reverse())).toString('latin1');
  const big = (...values: number[]) => Buffer.concat(values.map((value) => fields([value, 32])));

  function extensible(channels: number, mask: number, guid = '00001000800000aa00389b71') {
    const wav = patched(20, 0xfffe, 2, wavBytes(silence(channels)));
    const more = little(0x200016, mask, 3) + Buffer.from(guid, 'hex').toString('latin1');
    const format = chunk('fmt ', wav.toString('latin1', 20, 36) + more);
    return Buffer.concat([wav.subarray(0, 12), format, wav.subarray(36)]);
  }
  const caf = (channels: number, layout: Buffer) => cafBytes(silence(channels), 16, 48000, layout);

  it.each([
    [extensible(6, 0x3f), 'FL 30, FR -30, FC 0, LFE 0, BL 110, BR -110'],
    [extensible(8, 0x63f), 'FL 30, FR -30, FC 0, LFE 0, BL 150, BR -150, SL 90, SR -90'],
    [extensible(4, 0x33), 'FL 45, FR -45, BL 135, BR -135'],
    [extensible(3, 0x3), 'FL 30, FR -30, '],
    [extensible(4, 0), undefined],
    [caf(6, big((124 << 16) + 6, 0, 0)), 'FC 0, FL 30, FR -30, SL 110, SR -110, LFE 0'],
    [caf(2, big(0, 0, 2, 3, 0, 0, 0, 0, 9, 0, 0, 0, 0)), 'FC 0, BC 180'],
  ])('names the speakers (%#)', async (bytes, expected) => {
    const { speakers } = await infoOf(bytes);
    expect(speakers?.map((one) => one && `${one.name} ${one.azimuth}`).join(', ')).toBe(expected);
  });

  it.each([
    [extensible(4, 0, '2107d3118644c8c1ca000000'), 'fuma'],
    [caf(4, big((107 << 16) + 4, 0, 0)), 'fuma'],
    [caf(9, big((190 << 16) + 9, 0, 0)), 'ambix'],
  ])('marks B-format (%#)', async (bytes, bFormat) => {
    expect(await infoOf(bytes)).toMatchObject({ bFormat });
  });

  it("gives a WAV file's loops, without one that lies outside it", async () => {
    const loops = [
      little(0, 0, 10, 49, 0, 3),
      little(1, 0, 0, 100, 0, 0),
      little(2, 0, 5, 500, 0, 0),
    ];
    const sampler = chunk('smpl', little(0, 0, 0, 60, 0, 0, 0, 3, 0) + loops.join(''));
    expect((await infoOf(Buffer.concat([wavBytes(silence(1)), sampler]))).loops).toEqual([
      { start: 10, end: 50, count: 3 },
      { start: 0, end: 100 },
    ]);
  });

  it("gives an AIFF file's loop", async () => {
    const marks = 'MARK\0\0\0\x14\0\x02\0\x07\0\0\0\x0a\x02in\0\0\x08\0\0\0\x32\x01x';
    const instrument = `INST\0\0\0\x14${'\0'.repeat(8)}\0\x01\0\x07\0\x08${'\0'.repeat(6)}`;
    const bytes = Buffer.concat([
      aiffBytes(silence(1), 16, 48000),
      Buffer.from(marks + instrument),
    ]);
    expect((await infoOf(bytes)).loops).toEqual([{ start: 10, end: 50 }]);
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
