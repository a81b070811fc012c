import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { startHost } from './support/live.js';
import { buildFader, crashWhenMuted, throughFader } from './support/native.js';
import { bundle, message, udpClient } from './support/osc.js';
import { DEEP_BUFFERS, only, showWithBystander } from './support/recorded-host.js';
import { startRecordedHost, timeToCome } from './support/recorded-host.js';
import { makeShow, periphon, tempFolder, writeFiles } from './support/show.js';
import { status } from './support/status.js';

describe('a native library in a running show', () => {
  it('is kept out after it crashes the engine, and the other project plays on', async () => {
    const show = buildFader(showWithBystander({ panner: throughFader() }), crashWhenMuted);
    const host = await startRecordedHost(show);
    await host.hears([...only(1), 1]);
    const before = await status(host);

    await host.say('/P/panner/transform/msg MUTE 1');
    await host.logged(/native fader\.so .*crashed the engine, and is kept out/);
    await host.logged(/could not restart: .*is kept out/);
    // The recording ends on the old level, so only a new one shows that the sound is back.
    await host.say('/AM/Volume -20');
    await host.hears([...only(1, 0), 0.1]);
    const after = await status(host);
    expect(after.enginePid).not.toBe(before.enginePid);
    expect(after.faults.filter(({ kind }) => kind === 'crashed')).toMatchObject([
      { project: '/P', package: 'periphon-native' },
    ]);

    buildFader(show);
    await host.say('/AM/Reload');
    await host.say('/P/panner/transform/msg MUTE 0');
    await host.hears([...only(1, 0.1), 0.1]);
  });

  it('cannot be asked for over the network', async () => {
    const host = await startHost(buildFader(makeShow()));
    await host.say('/P/panner/patch native fader.so');
    await host.logged(/a message may not ask for it/);
    expect((await status(host)).projects[0].patches).toMatchObject([{ name: 'panner.3d.vbap' }]);
  });

  // A host that the machine has held up past a time tag rightly acts late, hence the retries.
  it(
    'gets MIDI from OSC bundles as many samples apart as their time tags',
    { retry: 2 },
    async () => {
      // Its volume becomes the time between two events, with 1 for a hundred frames.
      const stopwatch = (source: string) =>
        source
          .replace('uint32_t done = 0;', '$& static uint32_t now, last; now += num_samples;')
          .replace(
            'midi.data_2 / 127.0f;',
            'last ? (now + done - last) / 100.0f : 0; last = now + done;',
          );
      const show = buildFader(
        makeShow({ panner: throughFader(), configs: DEEP_BUFFERS }),
        stopwatch,
      );
      const host = await startRecordedHost(show);
      const event = message('/P/panner/transform/msg', 'siii', 'midi', 176, 7, 0);
      const due = await timeToCome(host);
      const both = bundle('now', bundle(due, event), bundle(due + 3, event));
      await (await udpClient()).send(15003 + host.offset, both);
      await host.hears(only(1, (3 * 48) / 100));
    },
  );
});

it("a new plugin's example plays each change to its source under --watch", async () => {
  const folder = path.join(tempFolder(), 'periphon-panner-foo');
  periphon(['plugin', 'new', folder]);
  writeFiles(folder, { 'example/Projects/Example/project.yaml': 'sources: [{ signal: dc }]' });
  const host = await startRecordedHost(path.join(folder, 'example'), { args: ['--watch'] });
  await host.hears(only(1));
  const source = fs.readFileSync(path.join(folder, 'src/index.ts'), 'utf8');
  writeFiles(folder, { 'src/index.ts': source.replace('1 / Math.sqrt', '0.5 / Math.sqrt') });
  await host.hears(only(1, 0.5));
});
