import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { needs } from './support/needs.js';
import { RATE, tempFolder, wavBytes } from './support/show.js';
import {
  largestDifference,
  meanDifference,
  openSound,
  readAll,
  readRange,
  shell,
  STOCK,
  sweep,
} from './support/sound.js';

const words = (text: string) => text.split(' ');

describe('every uncompressed form', () => {
  /** Odd, so that chunks need padding. A whole peak keeps sndfile-convert from normalising. */
  const SOURCE = [0, 1, 2].map((channel) => sweep(5001, channel));
  SOURCE[0][0] = 32767 / 32768;

  /** Runs lines that write files into `out/`, of which a tool may refuse some. */
  async function expectAllRead(lines: string[], least: number) {
    const folder = tempFolder({ 'in.wav': wavBytes(SOURCE) });
    shell(folder, `mkdir out; ${lines.join('; ')}; true`);
    const names = fs.readdirSync(path.join(folder, 'out'));
    expect(names.length).toBeGreaterThanOrEqual(least);
    for (const name of names) {
      const channels = await readAll(await openSound(path.join(folder, 'out', name)));
      const errors = SOURCE.map((samples, c) => largestDifference(channels[c], samples));
      expect.soft(Math.max(...errors), name).toBeLessThan(/8|law/.test(name) ? 0.03 : 1e-4);
    }
  }

  it('that libsndfile writes is read', async () => {
    needs('sndfile-convert');
    const lines = words('pcms8 pcmu8 pcm16 pcm24 pcm32 float32 float64 ulaw alaw').flatMap((form) =>
      words('wav wavex rf64 w64 aif caf au').flatMap((type) =>
        words('little big cpu').map((order) => {
          const [name, flag] = [`out/${form}-${order}.${type}`, `-endian=${order}`];
          return `sndfile-convert ${order === 'cpu' ? '' : flag} -${form} in.wav ${name} || rm -f ${name}`;
        }),
      ),
    );
    await expectAllRead(lines, 120);
  });

  it('that sox writes is read', async () => {
    needs('sox');
    const forms =
      'signed:8 unsigned:8 signed:16 signed:24 signed:32 float:32 float:64 u-law:8 a-law:8';
    // With -L, sox writes an AIFF file that it cannot read itself.
    const types = 'L.wav B.wav B.aiff B.aifc L.caf B.caf L.w64 L.au B.au';
    const lines = words(forms).flatMap((form) =>
      words(types).map((type) => {
        const [encoding, bits] = form.split(':');
        return `sox -V1 -D in.wav -e ${encoding} -b ${bits} -${type[0]} out/${encoding}${bits}${type}`;
      }),
    );
    await expectAllRead(lines, 81);
  });

  it('that ffmpeg writes is read', async () => {
    needs('ffmpeg');
    const forms = {
      wav: 'u8 s16le s24le s32le s64le f32le f64le alaw mulaw',
      w64: 'u8 s16le s24le s32le s64le f32le f64le alaw mulaw',
      aiff: 's8 u8 s16be s16le s24be s32be f32be f64be alaw mulaw',
      caf: 's8 s16be s16le s24be s24le s32be s32le f32be f32le f64be f64le alaw mulaw',
      au: 's8 s16be s24be s32be f32be f64be alaw mulaw',
    };
    const outputs = Object.entries(forms).flatMap(([type, all]) =>
      words(all).map((form) => `-c:a pcm_${form} out/${form}.${type}`),
    );
    const piped = Object.keys(forms).map(
      (type) => `ffmpeg -i in.wav -f ${type} - | cat > out/pipe.${type}`,
    );
    await expectAllRead(
      [`ffmpeg -i in.wav ${outputs.join(' ')} -rf64 always out/rf.wav`, ...piped],
      55,
    );
  });
});

describe('through ffmpeg', () => {
  needs('ffmpeg');

  async function encoded(channels: Float32Array[], options: string, name: string, rate = RATE) {
    const folder = tempFolder({ 'in.wav': wavBytes(channels) });
    shell(folder, `ffmpeg -i in.wav ${options} "./${name}"`);
    const file = path.join(folder, name);
    return { file, sound: await openSound(file, rate, { plugins: STOCK }) };
  }

  it.each([
    ['-a b:c.m4a', '', 2],
    ['a.m4a', '-c:a alac', 6],
    ['a.mov', '-c:a pcm_s24le', 2],
    ['a.caf', '-c:a alac', 2],
    ['a.oga', '-c:a flac', 1],
    ['a.wv', '', 2],
    ['a.webm', '-c:a libopus', 2],
  ])('%s %s keeps its length and its %i channels', async (name, options, count) => {
    const source = Array.from({ length: count }, (_, channel) => sweep(30_001, channel));
    const { sound } = await encoded(source, options, name);
    expect(sound).toMatchObject({ channels: count, frames: 30_001 });
    if (count === 6) expect(sound.info.speakers?.[3]).toMatchObject({ lfe: true });
    (await readAll(sound)).forEach((samples, c) =>
      expect(meanDifference(samples, source[c])).toBeLessThan(0.015),
    );
  });

  it.each([
    ['a.m4a', '-aac_pns 0 -aac_coder fast'],
    ['a.mka', '-c:a flac'],
  ])(
    'a long %s is the same after a seek as when ffmpeg plays it through',
    async (name, options) => {
      const { file, sound } = await encoded([sweep(62 * RATE)], options, name);
      expect(Math.abs(sound.frames - 62 * RATE)).toBeLessThanOrEqual(RATE / 1000);
      const raw = shell(path.dirname(file), `ffmpeg -i ${name} -f f32le -`);
      const whole = new Float32Array(new Uint8Array(raw).buffer);
      for (const at of [61 * RATE, 60 * RATE - 2000, 1000]) {
        const part = await readRange(sound, 0, at, 4000);
        expect(largestDifference(part, whole.subarray(at, at + 4000))).toBeLessThan(1e-6);
      }
    },
  );

  it('a file is named with the true cause when it is cut short, or gone', async () => {
    const { file, sound } = await encoded([sweep(RATE)], '', 'a.m4a');
    fs.writeFileSync(`${file}.m4a`, fs.readFileSync(file).subarray(0, 3000));
    await expect(openSound(`${file}.m4a`, RATE, { plugins: STOCK })).rejects.toThrow(
      /a.m4a.m4a is an MP4.*ffmpeg cannot read it: Invalid data/,
    );
    fs.rmSync(file);
    await expect(readRange(sound)).rejects.toThrow('a.m4a was removed while it was in use');
  });
});
