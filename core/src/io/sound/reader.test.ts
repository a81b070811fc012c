import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { tempFolder, wavBytes } from '../../../../test/support/show.js';
import {
  fileOf,
  hasSoundTools,
  largestDifference,
  openSound,
  readAll,
  readRange,
  shell,
  soxSamples,
  STOCK,
} from '../../../../test/support/sound.js';
import { isUserError } from '../../sdk/index.js';
import { openSoundFile } from './reader.js';

const RAMP = [0.25, -0.5, 0.75, -1];
const plain = () => wavBytes([RAMP]);
const samplesOf = async (bytes: Uint8Array) => [
  ...(await readRange(await openSound(fileOf(bytes)))),
];

function chunk(id: string, content: string, pad = '') {
  const size = Buffer.alloc(4);
  size.writeUInt32LE(content.length);
  return Buffer.concat([Buffer.from(id), size, Buffer.from(content + pad, 'latin1')]);
}

function patched(at: number, value: number, length = 4, bytes = plain()) {
  bytes.writeUIntLE(value, at, length);
  return bytes;
}

describe.skipIf(!hasSoundTools)('files that other programs write', () => {
  it.each([
    ['a.wav', '-b 8', 1],
    ['a.wav', '-b 16', 2],
    ['a.wav', '-b 16 -B', 2],
    ['a.wav', '-b 24', 1],
    ['a.wav', '-b 24 -t wavpcm', 3],
    ['a.wav', '-b 32 -e signed', 6],
    ['a.wav', '-b 32 -e float', 2],
    ['a.wav', '-b 64 -e float', 2],
    ['a.amb', '-b 24', 4],
    ['a.aiff', '-b 8', 1],
    ['a.aiff', '-b 16', 2],
    ['a.aiff', '-b 24', 3],
    ['a.aiff', '-b 32', 1],
    ['a.aifc', '-b 16', 2],
    ['a.aifc', '-b 32 -e float', 2],
    ['a.aifc', '-b 64 -e float', 1],
    ['a.flac', '-b 8', 1],
    ['a.flac', '-b 16', 2],
    ['a.flac', '-b 24', 8],
  ])('reads %s %s with %i channels exactly as sox does', async (name, format, channels) => {
    const folder = tempFolder();
    shell(
      folder,
      `sox -R -r 44100 -c ${channels} -n ${format} ${name} synth 20001s noise sine 300`,
    );
    const file = path.join(folder, name);
    expect(await openSound(file, 44100)).toMatchObject({
      channels,
      frames: 20001,
      fileRate: 44100,
    });
    const expected = soxSamples(file, channels);
    const read = await readAll(await openSound(file, 44100));
    // sox holds samples as 32-bit integers, so it rounds the quietest floats.
    const tolerance = format.includes('float') ? 1e-7 : 0;
    read.forEach((samples, c) =>
      expect(largestDifference(samples, expected[c])).toBeLessThanOrEqual(tolerance),
    );
  });

  it.each(['wav', 'aiff', 'flac'])('reads %s that was written to a pipe', async (type) => {
    const line = `sox -r 48000 -n -t s16 - synth 5000s sine 100 | sox -r 48000 -c 1 -t s16 - -t ${type} - | cat`;
    const sound = await openSound(fileOf(shell(tempFolder(), line)));
    expect(sound.frames).toBe(5000);
    expect((await readRange(sound))[120]).toBeCloseTo(1, 3);
  });

  it("reads espeak-ng's output", async () => {
    const bytes = shell(tempFolder(), 'espeak-ng --stdout "House lights to half" | cat');
    const info = await openSound(fileOf(bytes), 22050);
    expect(info).toMatchObject({ channels: 1, fileRate: 22050, frames: (bytes.length - 44) / 2 });
  });

  it('reads the RF64 that flac writes', async () => {
    const folder = tempFolder();
    shell(folder, 'sox -R -r 48000 -c 2 -n -b 16 a.flac synth 0.1 noise');
    shell(folder, 'flac -d --force-rf64-format a.flac -o b');
    expect(fs.readFileSync(path.join(folder, 'b'), 'latin1').slice(0, 4)).toBe('RF64');
    const read = await readAll(await openSound(path.join(folder, 'b')));
    expect(largestDifference(read[1], soxSamples(path.join(folder, 'a.flac'), 2)[1])).toBe(0);
  });

  it('reads little-endian AIFC, and names a compressed one', async () => {
    const folder = tempFolder({ 'a.wav': plain() });
    shell(folder, 'sox -D a.wav -b 16 a.aifc');
    const bytes = fs.readFileSync(path.join(folder, 'a.aifc'));
    const type = bytes.indexOf('NONE');
    bytes.subarray(-8).swap16();
    bytes.write('sowt', type);
    expect(await samplesOf(bytes)).toEqual(RAMP);
    bytes.write('ima4', type);
    await expect(samplesOf(bytes)).rejects.toThrow('compressed as "ima4"');
  });

  it.each(['wav', 'aiff', 'flac'])(
    'reads or refuses damaged %s files, and never crashes',
    async (type) => {
      const folder = tempFolder();
      shell(folder, `sox -R -r 48000 -c 2 -n -b 24 a.${type} synth 300s noise`);
      const file = path.join(folder, `a.${type}`);
      const whole = fs.readFileSync(file);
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
            return isUserError(error);
          }
        },
      );
      await fc.assert(property, { seed: 1, numRuns: 200 });
    },
  );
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
    [Buffer.concat([wavBytes([[]]), chunk('LIST', 'INFOabcd')]), 'holds no sound'],
    [patched(20, 0x11, 2), 'compressed as ADPCM'],
    [patched(22, 0, 2), '0 channels'],
    [patched(22, 2000, 2), '2000 channels'],
    [patched(24, 0), 'at 0 Hz'],
    [plain().subarray(0, 36), 'no data chunk'],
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
