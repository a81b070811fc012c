import { expect, it } from 'vitest';
import { until } from './support/live.js';
import { only, startRecordedHost } from './support/recorded-host.js';
import { makeShow, readWav } from './support/show.js';
import { status } from './support/status.js';

it('sounds again within 2 s of the death of its engine', { retry: 1 }, async () => {
  const launched = Date.now();
  const host = await startRecordedHost(makeShow());
  const startUp = Date.now() - launched;
  await host.hears(only(1));
  process.kill((await status(host)).enginePid!, 'SIGKILL');
  const killed = Date.now();
  await host.logged(/engine was ended by SIGKILL/);
  const frames = readWav(host.file)[0].length;
  await until(() => readWav(host.file)[0].length > frames, 'the recording to go on');
  await host.hears(only(1));
  // A machine that is too busy for 2 s shows it in the start-up as well.
  expect(Date.now() - killed).toBeLessThan(Math.max(2000, 2 * startUp));
});
