import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { startHost, until } from './support/live.js';
import { TAKE_PLUGIN } from './support/recording.js';
import { makeShow, readWav } from './support/show.js';
import { status } from './support/status.js';

/** Its one input counts the frames since it was opened. */
const COUNTER = `const sleeper = new Int32Array(new SharedArrayBuffer(4));
export default { name: 'counter', contract: 1, drivers: { counter: {
  list: () => [{ name: 'a', outputs: 8, inputs: 1, sampleRate: 32000, period: 1024 }],
  open(_, { input }) {
    let count = 0;
    return { latency: 1024, underruns: 0, exchange() {
      Atomics.wait(sleeper, 0, 0, 32);
      for (let i = 0; i < input.length; i++) input[i] = ++count;
    } };
  },
} } };`;

const breaksIn = (samples: Float32Array) =>
  samples.filter((x, i) => i > 0 && x !== 0 && x !== samples[i - 1] + 1).length;

it('records an input whole, through the loss of the engine and until the host is killed', async () => {
  const show = makeShow({
    configs: 'Inputs = 1\nPlugins = take.mjs\nPlugins = counter.mjs',
    files: { 'take.mjs': TAKE_PLUGIN, 'counter.mjs': COUNTER },
  });
  const read = (name: string) =>
    fs.existsSync(path.join(show, name)) ? readWav(path.join(show, name))[0] : new Float32Array();
  const host = await startHost(show, { device: 'counter:a' });
  await host.say('/take/start short.wav 1');
  await until(() => read('short.wav').length > 4000, 'some of the first take');
  await host.say('/take/start long.wav 1');
  await host.say('/take/stop');
  await host.logged(/closed short.wav/);
  const short = read('short.wav');
  expect(host.output()).toContain(`of ${short.length} frames`);
  expect(short.at(-1)).toBe(short[0] + short.length - 1);
  expect(breaksIn(short)).toBe(0);

  await until(() => read('long.wav').length > 0, 'some of the second take');
  process.kill(Number((await status(host)).enginePid), 'SIGKILL');
  await until(() => read('long.wav').includes(1), 'the new engine');
  await host.stop('SIGKILL');
  const long = read('long.wav');
  expect(long[long.indexOf(1) - 1]).toBe(0);
  expect(breaksIn(long)).toBe(0);
  expect(host.output()).not.toContain('fell behind');
});
