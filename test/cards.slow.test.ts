import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { JackServer } from '../bench/jack-server.js';
import { capture, FEED, startJack, toneLevel } from './support/jack.js';
import { startHost } from './support/live.js';
import { makeShow, peak } from './support/show.js';
import { status } from './support/status.js';

const showOf = (outputs: number, source: object, configs = '') =>
  makeShow({
    outputs,
    rig: `Project {\nvolume = 0\noutput_channels = 1-${outputs}\n}\n`,
    sources: [source],
    configs: `BufferSize = 1024\n${configs}`,
  });

/** Edits what ALSA knows of the server's card. */
function rewire(jack: JackServer, edit: (config: string) => string) {
  const file = jack.env.ALSA_CONFIG_PATH!;
  fs.writeFileSync(file, edit(fs.readFileSync(file, 'utf8')));
}

describe("PortAudio's ways with a card", () => {
  it.each([1, 5])('sounds only the last output of a show of %i', async (outputs) => {
    const jack = await startJack();
    const show = showOf(outputs, { signal: 'dc', gain: -20, to: `out ${outputs}` });
    await startHost(show, { device: jack.device, env: jack.env });
    const heard = (await capture(jack)).map(peak);
    expect(heard).toEqual(heard.map((_, i) => (i + 1 === outputs ? expect.closeTo(0.1, 3) : 0)));
  });

  it('warns of a converter that hides a smaller card', async () => {
    const jack = await startJack({ outputs: 4 });
    rewire(jack, (config) => `${config}pcm.wide { type plug slave.pcm rig }\n`);
    const show = showOf(8, { signal: 'dc', to: 'out 5' });
    const host = await startHost(show, { device: 'wide', env: jack.env });
    await host.logged(/warning.*"wide" may drop or mix down all but the first 4/);
  });

  it('finds a card that comes back under another number', async () => {
    const jack = await startJack();
    rewire(jack, (config) => config.replace('pcm.rig', 'pcm."USB (hw 1,0)"'));
    const show = showOf(2, { signal: 'dc', gain: -20, to: 'out 1' });
    const host = await startHost(show, { device: 'USB', env: jack.env });
    await jack.stop();
    await host.logged(/Waiting for "USB/);
    rewire(jack, (config) => config.replace('hw 1,0', 'hw 2,0'));
    await jack.start();
    await host.logged(/running again/);
    expect(peak((await capture(jack, 2))[0])).toBeCloseTo(0.1, 3);
  });

  it('plays the inputs of a second device, and plays on while it is away', async () => {
    const jack = await startJack({ inputs: 2 });
    const mic = 'pcm.mic { type jack capture_ports { 0 system:capture_1 1 system:capture_2 } }\n';
    rewire(jack, (config) => config.replace(/capture_ports \{.*\}/, '') + mic);
    const show = showOf(2, { input: 2, to: 'out 1' }, 'Inputs = 1-2\nInputDevice = mic');
    const host = await startHost(show, { device: jack.device, env: jack.env });
    await jack.feed();
    const [first, second] = await capture(jack, 2);
    expect(toneLevel(first, FEED.framesPerCycle[1])).toBeCloseTo(FEED.amplitude, 2);
    expect(peak(second)).toBe(0);

    await jack.stop();
    await host.logged(/Waiting for "rig"/);
    rewire(jack, (config) => config.replace(mic, ''));
    await jack.start();
    await host.logged(/the input device "mic" gives no sound/);
    expect((await status(host)).device.state).toBe('running');
    rewire(jack, (config) => config + mic);
    await host.logged(/the inputs are heard again/);
    await jack.feed();
    const [again] = await capture(jack, 2);
    expect(toneLevel(again, FEED.framesPerCycle[1])).toBeCloseTo(FEED.amplitude, 2);
  });
});
