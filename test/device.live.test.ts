import { describe, expect, it } from 'vitest';
import type { JackServer } from '../bench/jack-server.js';
import { capture, FEED, startJack, toneLevel } from './support/jack.js';
import { freshOffset, startHost } from './support/live.js';
import { makeShow, periphon, RATE } from './support/show.js';

/** As long as the server's period, and a deep queue, for a busy machine. */
const BUFFERS = 'BufferSize = 1024\nDeviceQueue = 4';
const PANNER = 'patch = panner.3d.vbap\nlayout = ring 8';

const run = (jack: JackServer, show: string, ...args: string[]) =>
  periphon(['run', show, '--port-offset', `${freshOffset()}`, ...args], {
    env: { ...process.env, ...jack.env },
  });

describe('`periphon run` on a sound card', () => {
  it('sends each of 8 channels its own signal, and nothing else', async () => {
    const jack = await startJack();
    const tones = [1, 2, 3, 4, 5, 6, 7, 8].map((n) => 200 * n);
    const sources = tones.map((hz, i) => ({ signal: `sine ${hz}`, gain: -20, azimuth: -45 * i }));
    await startHost(makeShow({ panner: PANNER, sources, configs: BUFFERS }), {
      device: jack.device,
      env: jack.env,
    });
    const levels = (await capture(jack, 2)).map((channel) =>
      tones.map((hz) => toneLevel(channel, RATE / hz)),
    );
    expect(levels).toEqual(
      tones.map((own) => tones.map((hz) => expect.closeTo(hz === own ? 0.1 : 0, 3))),
    );
  });

  it('pans its live inputs', async () => {
    const jack = await startJack();
    const sources = [
      { input: 1, azimuth: 90 },
      { input: 2, azimuth: -90 },
    ];
    const show = makeShow({ panner: PANNER, sources, configs: `${BUFFERS}\nInputs = 1-2` });
    await startHost(show, { device: jack.device, env: jack.env });
    await jack.feed();
    const channels = await capture(jack, 2);
    const levels = FEED.framesPerCycle.map((cycle) =>
      channels.map((channel) => toneLevel(channel, cycle)),
    );
    const only = (output: number) =>
      channels.map((_, i) => expect.closeTo(i + 1 === output ? FEED.amplitude : 0, 3));
    expect(levels).toEqual([only(7), only(3)]);
  });

  it('fails on a missing device, and lists the ones there are', async () => {
    const { status, stdout, stderr } = run(await startJack(), makeShow(), '--device', 'MADIface');
    expect(status).toBe(1);
    expect(stderr).toMatch(/there is no sound device "MADIface".*"rig" +8 outputs/s);
    expect(stdout).not.toMatch(/\bready\b/);
  });

  it('fails on a device that is too small for the config', async () => {
    const { status, stderr } = run(await startJack({ outputs: 4 }), makeShow(), '--device', 'rig');
    expect(status).toBe(1);
    expect(stderr).toMatch(/"rig" has 4 outputs, and the show needs 8.*"rig" +4 outputs/s);
  });
});
