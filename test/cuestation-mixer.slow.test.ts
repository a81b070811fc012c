import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { CUES } from './support/cues.js';
import { constant, deskShow } from './support/desk.js';
import { until } from './support/live.js';
import { DEEP_BUFFERS, startRecordedHost } from './support/recorded-host.js';
import { periphon, writeFiles } from './support/show.js';
import { status } from './support/status.js';

/** Its one input stands at 0.5. */
const STEADY = `const sleeper = new Int32Array(new SharedArrayBuffer(4));
export default { name: 'steady', contract: 1, drivers: { steady: {
  list: () => [{ name: 'a', outputs: 8, inputs: 1, sampleRate: 48000, period: 512 }],
  open: (_, { input }) => ({ latency: 512, underruns: 0, exchange() {
    Atomics.wait(sleeper, 0, 0, 10);
    input.fill(0.5);
  } }),
} } };`;

it('keeps sends, assigns and listening through a reload, a lost engine and a crash', async () => {
  const [front, right] = [0, -90].map((azimuth) => ({
    name: `at${azimuth}`,
    signal: 'silence',
    azimuth,
  }));
  const show = deskShow({
    inputs: [constant(0, 0.01)],
    sources: [front, right],
    configs: `${DEEP_BUFFERS}\nPlugins = steady.mjs`,
    files: { 'steady.mjs': STEADY, [CUES]: 'version: 1\ncues:\n  - id: 1\n    steps: []\n' },
  });
  const read = (file: string) =>
    fs.existsSync(path.join(show, file)) ? fs.readFileSync(path.join(show, file), 'utf8') : '';
  const host = await startRecordedHost(show, { device: 'steady:a' });
  await host.say('/set "Input 1 Level; Input 1 Pan; Input 1 Aux 1 Level" -6.0206 0 0');
  await host.say('/set "Input 1 Aux 1 AffectPost; Input 1 Assign 1 Enable" false true');
  await host.say('/set "Input 1 Listen 1 Enable; Bus 1 Listen 2 Enable" true');
  await host.hears([0.25, 0, 0, 0, 0.5, 0, 0.5, 0.25]);

  expect(periphon(['do', '--port-offset', `${host.offset}`, 'capture', 'cue', '1']).stderr).toBe(
    '',
  );
  await until(() => read(CUES).includes('Input 1 Aux 1 Level'), 'the capture');
  expect(read(CUES)).not.toMatch(/listen|input\//i);

  // An assign goes by the bus's number, and a listen switch stays with its source.
  writeFiles(show, { 'Projects/P/project.yaml': JSON.stringify({ sources: [right, front] }) });
  await host.say('/AM/Reload');
  await host.hears([0, 0.25, 0, 0, 0.5, 0, 0.5, 0]);
  process.kill(Number((await status(host)).enginePid), 'SIGKILL');
  await host.logged(/engine/);
  await host.say('/set "Input 1 Assign 2 Enable; Input 1 Pan" true 1');
  const after = [0.25, 0, 0, 0, 0.5, 0, 0.5, 0.25];
  await host.hears(after);
  await until(() => read('.periphon/state.json').includes('assign/2/enabled'), 'the saved state');
  await host.stop('SIGKILL');

  const resumed = await startRecordedHost(show, { device: 'steady:a', args: ['--resume'] });
  await resumed.hears(after);
  await resumed.say('/set "Input 1 Mute; Output 5 Listen 1 Enable; Bus 2 Listen 2 Enable" 1 1 0');
  await resumed.hears([0, 0, 0, 0, 0, 0, 0, 0]);
  await resumed.say('/set "Input 1 Mute" false');
  await resumed.hears([0.25, 0, 0, 0, 0.5, 0, 0.5, 0]);
  expect(resumed.output()).not.toMatch(/error|warning/);
});
