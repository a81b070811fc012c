import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { startHost, until } from './support/live.js';
import { message, udpClient } from './support/osc.js';
import { periphon, ROOT, tempFolder } from './support/show.js';

it('runs the theatre show over OSC, from Go to the end', async () => {
  // At a tenth of its length, and with the lighting desk on a port of the test's own.
  const [show, lights] = [tempFolder(), await udpClient()];
  fs.cpSync(path.join(ROOT, 'configs/theatre'), show, { recursive: true });
  const file = path.join(show, 'Projects/Lighthouse/cues.yaml');
  const cues = fs
    .readFileSync(file, 'utf8')
    .replace(/(?<=(?:wait|fade|follow|time): )[\d.]+/g, (time) => `${Number(time) / 10}`)
    .replace(/go_guard: .*/, '')
    .replace('horn.wav,', 'horn.wav, end: 0.35,')
    .replace(':9000', `:${lights.port}`);
  fs.writeFileSync(file, cues);

  const host = await startHost(show);
  const operator = await udpClient();
  for (const cue of [1, 2, 4, 5, 6, 7, 9]) {
    await operator.send(14005 + host.offset, message('/cue/go'));
    await host.logged(new RegExp(`player 1: cue ${cue}`));
  }
  const sea = () => periphon(['do', 'get', 'source/sea/state', '--port-offset', `${host.offset}`]);
  await until(() => !sea().output.includes('= playing'), 'the last cue to stop the sound');
  expect(
    host
      .output()
      .match(/(?<=player 1: cue )\S+/g)
      ?.join(' '),
  ).toBe('1 2 3 4 5 5.5 6 7 8 9');
  expect(lights.received.map(String)).toEqual([expect.stringContaining('/lights/flash')]);
});
