import path from 'node:path';
import { expect, it, vi } from 'vitest';
import { RATE, readWav, tempFolder } from '../../../test/support/show.js';
import { blocksOf, bytesOf } from '../engine/arena.js';
import { BLOCK_FRAMES } from '../sdk/index.js';
import { Recorder, type RecordingRequest } from './recorder.js';
import { DeviceTap } from './tap.js';

/** A device of two channels: each sample is its frame's number, and then minus that. */
function device(from = 0) {
  const tap = new DeviceTap(2);
  tap.seek(from);
  let frame = from;
  const play = (blocks: number) => {
    const samples = new Float32Array(2 * blocks * BLOCK_FRAMES).map(
      (_, i) => (frame + (i >> 1)) * (i % 2 ? -1 : 1),
    );
    tap.write(frame / BLOCK_FRAMES, blocksOf(samples, 2 * BLOCK_FRAMES).map(bytesOf));
    frame += blocks * BLOCK_FRAMES;
  };
  return { tap, play };
}

function record(tap: DeviceTap, request: Partial<RecordingRequest>) {
  const file = request.file ?? path.join(tempFolder(), 'take.wav');
  const listener = { onGap: vi.fn(), onFailure: vi.fn() };
  const recorder = new Recorder(tap, { file, append: true, from: 0, ...request }, RATE, listener);
  return { recorder, file, ...listener, read: () => readWav(file).map((one) => [...one]) };
}

const frames = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);

it('begins and ends on the very frames, though word of both comes late', async () => {
  const { tap, play } = device();
  play(400);
  const { recorder, read } = record(tap, { from: 101, channels: [1, 5, 0] });
  await recorder.catchUp();
  expect(read()[2]).toEqual(frames(101, 400 * BLOCK_FRAMES));
  recorder.until = 777;
  await recorder.catchUp();
  await recorder.closed;
  const taken = frames(101, 777);
  expect(read()).toEqual([taken.map((x) => -x), taken.map(() => 0), taken]);
});

it('keeps time through a stall of the disk, and says so once', async () => {
  const { tap, play } = device();
  const { recorder, read, onGap } = record(tap, { channels: [0] });
  play(2500);
  await recorder.catchUp(true);
  const [samples] = read();
  expect(samples).toHaveLength(2500 * BLOCK_FRAMES);
  expect(samples.every((x, i) => x === i || (x === 0 && i < 600 * BLOCK_FRAMES))).toBe(true);
  expect(onGap).toHaveBeenCalledTimes(1);
});

it('goes on in its file under a new engine, with silence for the time between', async () => {
  const request = { from: 10, channels: [0], keepsTime: true };
  const [before, after] = [device(), device(640)];
  const { recorder, file } = record(before.tap, request);
  before.play(2);
  await recorder.catchUp(true);
  const second = record(after.tap, { ...request, file });
  after.play(1);
  await second.recorder.catchUp(true);
  expect(second.read()).toEqual([frames(10, 704).map((x) => (x < 128 || x >= 640 ? x : 0))]);
  expect(second.onGap).not.toHaveBeenCalled();
});

it('closes with one report when its file cannot be written', async () => {
  const file = path.join(tempFolder(), 'no folder', 'take.wav');
  const { recorder, onFailure } = record(device().tap, { file });
  await Promise.all([recorder.follow(), recorder.closed]);
  expect(onFailure.mock.calls).toMatchObject([[{ message: expect.stringContaining(file) }]]);
});
