import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { flacBytes } from './support/encoders.js';
import { needs } from './support/needs.js';
import { makeShow, periphon, RATE, render, tempFolder } from './support/show.js';
import {
  fileOf,
  fixture,
  meanDifference,
  sweep,
  largestDifference,
  openSound,
  readAll,
  readRange,
  shell,
  soxSamples,
} from './support/sound.js';

describe('a sound file as a source', () => {
  it('loops the chosen channel of a 44.1 kHz FLAC in time, and without a seam', () => {
    const tones = [100, 441].map((hz) =>
      new Float32Array(10000).map((_, i) => 0.5 * Math.sin((2 * Math.PI * hz * i) / 44100)),
    );
    const show = makeShow({
      sources: [{ file: 'tones.flac', channel: 2, loop: true }],
      files: { 'tones.flac': flacBytes(tones, 24, 44100) },
    });
    const [front] = render(show, { duration: 1 }).channels;
    // 100 cycles, in the whole number of frames that is nearest to their length.
    const period = Math.round((10000 * RATE) / 44100) / 100;
    const expected = front.map((_, i) => 0.5 * Math.sin((2 * Math.PI * i) / period));
    expect(largestDifference(front, expected)).toBeLessThan(1e-4);
  });

  it('plays an MP3 from its first sample, whatever its name', () => {
    const show = makeShow({
      sources: [{ file: 'cue.wav' }],
      files: { 'cue.wav': fixture('long.mp3') },
    });
    const [front] = render(show, { duration: 0.5 }).channels;
    expect(meanDifference(front, sweep(front.length))).toBeLessThan(0.012);
  });

  it('is refused by `check` with its line when it needs an ffmpeg that is not there', () => {
    const files = { 'cue.m4a': fixture('short.m4a') };
    const show = makeShow({ sources: [{ file: 'cue.m4a' }], files });
    const { status, output } = periphon(['check', show], { env: { PATH: '' } });
    expect(status).toBe(1);
    expect(output).toMatch(/project.yaml:\d+: cue.m4a is an MP4.*no ffmpeg on the PATH/);
  });
});

describe('files that other programs write', () => {
  needs('sox');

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
    needs('espeak-ng');
    const bytes = shell(tempFolder(), 'espeak-ng --stdout "House lights to half" | cat');
    const info = await openSound(fileOf(bytes), 22050);
    expect(info).toMatchObject({ channels: 1, fileRate: 22050, frames: (bytes.length - 44) / 2 });
  });

  it('reads the RF64 that flac writes', async () => {
    needs('flac');
    const folder = tempFolder();
    shell(folder, 'sox -R -r 48000 -c 2 -n -b 16 a.flac synth 0.1 noise');
    shell(folder, 'flac -d --force-rf64-format a.flac -o b');
    expect(fs.readFileSync(path.join(folder, 'b'), 'latin1').slice(0, 4)).toBe('RF64');
    const read = await readAll(await openSound(path.join(folder, 'b')));
    expect(largestDifference(read[1], soxSamples(path.join(folder, 'a.flac'), 2)[1])).toBe(0);
  });
});
