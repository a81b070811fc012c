import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { needs } from '../../../../test/support/needs.js';
import { readWav, tempFolder } from '../../../../test/support/show.js';
import { fileOf, openSound, readRange, shell } from '../../../../test/support/sound.js';
import { HEADER_BYTES } from './wav-header.js';
import { WavWriter, type WavWriterOptions } from './wav-writer.js';

const FRAMES = Float32Array.of(0.25, -0.25, 0.5, -0.5);
const left = (file: string) => [...readWav(file)[0]];

function place(files = {}) {
  const folder = tempFolder(files);
  return { folder, file: path.join(folder, 'out.wav') };
}

async function create(file: string, mode: WavWriterOptions['mode'], channels = 2) {
  const writer = await WavWriter.create(file, { channels, sampleRate: 48000, mode });
  onTestFinished(() => writer.abort());
  return writer;
}

const DISK_FULL = Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });

/** The next write stores five bytes, and the one after finds the disk full. */
async function fillDisk() {
  const handle = await fs.promises.open(fileOf(''));
  await handle.close();
  const prototype = Object.getPrototypeOf(handle);
  const { write } = prototype;
  const spy = vi
    .spyOn(prototype, 'write')
    .mockImplementationOnce(function (this: unknown, bytes, at, _length, position) {
      return write.call(this, bytes, at, 5, position);
    })
    .mockRejectedValueOnce(DISK_FULL);
  onTestFinished(() => spy.mockRestore());
}

describe('an atomic file', () => {
  it('replaces the old one only when it is closed', async () => {
    const { folder, file } = place({ 'out.wav': 'old' });
    const writer = await create(file, 'atomic');
    await writer.write(FRAMES);
    await writer.write(FRAMES.subarray(2));
    expect(fs.readFileSync(file, 'utf8')).toBe('old');
    await writer.close();
    expect([writer.frames, left(file)]).toEqual([3, [0.25, 0.5, 0.5]]);
    expect(fs.readdirSync(folder)).toEqual(['out.wav']);
  });

  it('leaves nothing behind when it is aborted in the middle of a write', async () => {
    const { folder, file } = place();
    const writer = await create(file, 'atomic');
    await Promise.all([writer.write(FRAMES), writer.abort()]);
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  it('keeps the old one when the disk fills', async () => {
    const { folder, file } = place({ 'out.wav': 'old' });
    const writer = await create(file, 'atomic');
    const { writeSync } = fs;
    const spy = vi
      .spyOn(fs, 'writeSync')
      .mockImplementationOnce((fd, bytes, at, _length, position) =>
        writeSync(fd, bytes, at, 5, position),
      )
      .mockImplementationOnce(() => {
        throw DISK_FULL;
      });
    onTestFinished(() => spy.mockRestore());
    await expect(writer.write(FRAMES)).rejects.toThrow('no space left');
    await expect(writer.close()).rejects.toThrow('no space left');
    expect([fs.readdirSync(folder), fs.readFileSync(file, 'utf8')]).toEqual([['out.wav'], 'old']);
  });

  it('writes through a link', async () => {
    const { folder, file } = place({ 'real.wav': 'old' });
    fs.symlinkSync('real.wav', file);
    const writer = await create(file, 'atomic');
    await writer.write(FRAMES);
    await writer.close();
    expect(left(path.join(folder, 'real.wav'))).toEqual([0.25, 0.5]);
  });

  it('streams into a pipe, and leaves the pipe there', async () => {
    const { folder, file } = place();
    shell(folder, 'mkfifo out.wav');
    const received = fs.promises.readFile(file);
    const writer = await create(file, 'atomic');
    await writer.write(FRAMES);
    await writer.close();
    expect(left(fileOf(await received))).toEqual([0.25, 0.5]);
    expect(fs.statSync(file).isFIFO()).toBe(true);
  });

  it('is read by sox without a warning', async () => {
    needs('sox');
    const { folder, file } = place();
    const writer = await create(file, 'atomic', 4);
    await writer.write(FRAMES);
    await writer.close();
    expect(shell(folder, 'sox out.wav -t f32 - 2>&1')).toEqual(Buffer.from(FRAMES.buffer));
  });
});

describe('a live file', () => {
  it('is whole after every write, without being closed', async () => {
    const { file } = place({ 'out.wav': 'old'.repeat(100) });
    const writer = await create(file, 'live');
    expect(left(file)).toEqual([]);
    await writer.write(FRAMES);
    expect(left(file)).toEqual([0.25, 0.5]);
    expect(fs.readFileSync(file).readUInt32LE(4)).toBe(fs.statSync(file).size - 8);
  });

  it('keeps what it has when the disk fills, and goes on when there is room', async () => {
    const { file } = place();
    const writer = await create(file, 'live');
    await writer.write(FRAMES);
    await fillDisk();
    await expect(writer.write(FRAMES)).rejects.toMatchObject({
      name: 'UserError',
      fix: expect.stringContaining('Free'),
    });
    expect(fs.statSync(file).size).toBe(HEADER_BYTES + FRAMES.byteLength);
    await writer.write(FRAMES);
    expect(left(file)).toEqual([0.25, 0.5, 0.25, 0.5]);
  });

  it('is carried on from its last whole frame after a crash', async () => {
    const { file } = place();
    await (await create(file, 'append')).write(FRAMES);
    fs.appendFileSync(file, Buffer.from(Float32Array.of(1, -1, 0.75).buffer));
    const writer = await create(file, 'append');
    expect(writer.frames).toBe(3);
    await writer.write(FRAMES);
    expect(left(file)).toEqual([0.25, 0.5, 1, 0.25, 0.5]);
  });

  it('is not carried on in another format', async () => {
    const { file } = place();
    await (await create(file, 'live')).write(FRAMES);
    await expect(create(file, 'append', 4)).rejects.toThrow('cannot add to');
    expect(left(file)).toEqual([0.25, 0.5]);
  });

  it('turns into RF64 as it passes 4 GB', async () => {
    const { folder, file } = place();
    await (await create(file, 'live')).close();
    const before = Math.floor((2 ** 32 - HEADER_BYTES) / 8);
    fs.truncateSync(file, HEADER_BYTES + 8 * before);
    const header = () => shell(folder, 'head -c 48 out.wav');
    const marker = () => header().toString('latin1', 0, 4);
    const writer = await create(file, 'append');
    expect(marker()).toBe('RIFF');
    await writer.write(new Float32Array(2000).fill(0.5));
    expect(marker()).toBe('RF64');
    const sound = await openSound(file);
    expect(sound.frames).toBe(before + 1000);
    expect([...(await readRange(sound, 1, before - 1, 2))]).toEqual([0, 0.5]);
    const sizes = [20, 28, 36].map((at) => Number(header().readBigUInt64LE(at)));
    expect(sizes).toEqual([fs.statSync(file).size - 8, 8 * sound.frames, sound.frames]);
  });
});

it.each(['atomic', 'live', 'append'] as const)(
  'refuses a path that it cannot write: %s',
  async (mode) => {
    const { folder } = place();
    await expect(create(folder, mode)).rejects.toThrow('it is a folder');
    await expect(create(path.join(folder, 'no/out.wav'), mode)).rejects.toThrow(
      /cannot write .*no such file/,
    );
  },
);
