import { fork } from 'node:child_process';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { JackServer } from '../bench/jack-server.js';
import { capture, startJack } from './support/jack.js';
import { until } from './support/live.js';
import { periphon, ROOT } from './support/show.js';

const median = (values: ArrayLike<number>) => Float64Array.from(values).sort()[values.length >> 1];

function startPlayer(jack: JackServer, inputs: number) {
  const options = {
    name: jack.device,
    outputs: 8,
    inputs,
    sampleRate: 48000,
    frames: 1024,
    queue: 2,
  };
  const child = fork(path.join(ROOT, 'test/support/device-player.js'), [JSON.stringify(options)], {
    env: { ...process.env, ...jack.env },
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const reports: { roundTrip?: number; underruns: number }[] = [];
  child.on('message', (report) => reports.push(report as (typeof reports)[number]));
  return {
    playing: () => until(() => reports.length > 10, 'the stream to start'),
    async stall() {
      const before = reports.at(-1)!.underruns;
      child.send(300);
      await until(() => reports.at(-1)!.underruns > before, 'an underrun');
    },
    async roundTrip() {
      const from = reports.length;
      const trips = () => reports.slice(from).flatMap(({ roundTrip }) => roundTrip ?? []);
      await until(() => trips().length > 30, 'sound to come back');
      return median(trips());
    },
  };
}

describe('a JACK server as the sound card', () => {
  it('is listed by `periphon devices` while it runs, without the noise of probing', async () => {
    const jack = await startJack();
    const devices = (...args: string[]) =>
      periphon(['devices', ...args], { env: { ...process.env, ...jack.env } });
    expect(devices()).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringMatching(/"rig" +8 outputs, 2 inputs, 48000 Hz/),
    });
    await jack.stop();
    expect(devices()).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringContaining('No sound devices'),
    });
    await jack.start();
    expect(JSON.parse(devices('--json').stdout)).toContainEqual(
      expect.objectContaining({ name: 'rig', outputs: 8, inputs: 2 }),
    );
  });

  it('plays each channel from a worker thread, and plays on after an underrun', async () => {
    const jack = await startJack();
    const player = startPlayer(jack, 0);
    await player.playing();
    await player.stall();
    const levels = (await capture(jack)).slice(1).map(median);
    expect(levels).toEqual([2, 3, 4, 5, 6, 7, 8].map((n) => expect.closeTo(n / 16, 5)));
  });

  it('keeps its round trip in duplex through underruns', async () => {
    const jack = await startJack();
    const player = startPlayer(jack, 2);
    await player.playing();
    await jack.connect((await jack.outputPorts())[0], (await jack.ports(/:in_/))[0]);
    const before = await player.roundTrip();
    for (let i = 0; i < 3; i++) await player.stall();
    expect(await player.roundTrip()).toBe(before);
  });
});
