import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { EXAMPLES, exampleShow, RAIN } from './support/extending.js';
import { startHost, until } from './support/live.js';
import { makeShow, writeFiles } from './support/show.js';
import { largestDifference } from './support/sound.js';
import { status } from './support/status.js';

const OUTPUTS = 8;

/** The first output of the last frames that a driver has written. */
function latest(file: string, frames: number) {
  const bytes = fs.existsSync(file) ? fs.readFileSync(file) : Buffer.alloc(0);
  const first = Math.floor(bytes.length / (4 * OUTPUTS)) - frames;
  return new Float32Array(frames).map((_, i) =>
    first < 0 ? 0 : bytes.readFloatLE(4 * OUTPUTS * (first + i)),
  );
}

it("plays the page's decoder through the page's driver, and reloads the decoder's code", async () => {
  const show = exampleShow({ configs: 'BufferSize = 1024' });
  const tape = path.join(show, 'tape.raw');
  const host = await startHost(show, { device: 'tape', env: { TAPE: tape } });
  expect(host.output()).toContain('8 outputs on "tape:deck"');
  // A busy machine may drop a buffer, so this waits for one whole turn of the loop.
  const playsRain = (gain: number) => {
    const heard = latest(tape, 2 * RAIN.length).map((sample) => sample / gain);
    const start = heard.findIndex((sample) => Math.abs(sample - RAIN[0]) < 1e-6);
    return largestDifference(heard.subarray(start, start + RAIN.length), RAIN) < 1e-6;
  };
  await until(() => playsRain(1), 'the file on the tape');
  writeFiles(show, { 'au.ts': EXAMPLES['au.ts'].replace('/ 32768', '/ 65536') });
  await host.say('/AM/Reload');
  await until(() => playsRain(0.5), 'the edited decoder');
  expect(await host.stop()).toBe(0);
});

/** It blocks in each cycle, dictates its clock, has a constant input, and obeys a file `down`. */
const SERVER = `import fs from 'node:fs';
const file = (name) => new URL(name, import.meta.url.split('?')[0]);
const sleeper = new Int32Array(new SharedArrayBuffer(4));
export default { name: 'server', contract: 1, drivers: { server: {
  list: () => ['a', 'b'].map((name) => ({ name, outputs: 8, inputs: 1, sampleRate: 32000, period: 1024 })),
  open(options, { input, output }) {
    if (fs.existsSync(file('down'))) throw new Error('no server');
    fs.writeFileSync(file('opened.json'), JSON.stringify(options));
    return { latency: 3200, underruns: 0, exchange() {
      if (fs.existsSync(file('down'))) {
        if (fs.readFileSync(file('down'), 'utf8') === 'hang') Atomics.wait(sleeper, 0, 0);
        throw new Error('the server has stopped');
      }
      fs.appendFileSync(file('out.raw'), output);
      Atomics.wait(sleeper, 0, 0, 32);
      input.fill(0.25);
    } };
  },
} } };`;

it('follows a driver that dictates its clock, and comes back each time that it is lost', async () => {
  const show = makeShow({
    configs: 'Plugins = server.js\nInputs = 1\nRenderAhead = 2',
    sources: [{ input: 1 }],
    files: { 'server.js': SERVER },
  });
  const [out, down] = ['out.raw', 'down'].map((name) => path.join(show, name));
  const passesInput = () =>
    until(() => latest(out, 1024).every((x) => Math.abs(x - 0.25) < 1e-5), 'the input');
  const host = await startHost(show, { device: 'server:b' });
  const clock = { sampleRate: 32000, frames: 1024 };
  expect(JSON.parse(fs.readFileSync(path.join(show, 'opened.json'), 'utf8'))).toMatchObject({
    ...{ name: 'b', outputs: 8, inputs: 1 },
    ...clock,
  });
  expect(await status(host)).toMatchObject({
    device: { name: 'server:b', sampleRate: 32000, bufferSize: 1024 },
    // The two buffers rendered ahead, the driver's own part, and the limiter's block.
    latency: (2 * 1024 + 3200 + 64) / 32,
  });
  await passesInput();
  await host.say('/AM/Reload');
  await host.logged(/reloaded the show/);
  expect(host.output()).not.toContain('takes effect at the next start');

  for (const [how, message] of [
    ['throw', /the server has stopped\s+Waiting for "server:b"/],
    ['hang', /the device has stopped taking sound/],
  ] as const) {
    fs.writeFileSync(down, how);
    await host.logged(message);
    fs.rmSync(out);
    fs.rmSync(down);
    await passesInput();
  }
});

/** Its microphone gives a constant, unless there is a file `unplugged`. Once lost, it stays so. */
const TWO_CARDS = `import fs from 'node:fs';
const file = (name) => new URL(name, import.meta.url.split('?')[0]);
const unplugged = () => fs.existsSync(file('unplugged'));
const sleeper = new Int32Array(new SharedArrayBuffer(4));
const card = { outputs: 0, inputs: 0, sampleRate: 32000, period: 1024 };
export default { name: 'cards', contract: 1, drivers: { cards: {
  list: () => [
    { ...card, name: 'speakers', outputs: 8 },
    ...(unplugged() ? [] : [{ ...card, name: 'mic', inputs: 1, capturesAlone: true }]),
  ],
  open({ inputDevice }, { input, output }) {
    if (inputDevice && unplugged()) throw new Error('no microphone');
    return { latency: 1024, inputLatency: 4096, underruns: 0, inputLost: false, exchange() {
      this.inputLost ||= unplugged();
      fs.appendFileSync(file('out.raw'), output);
      Atomics.wait(sleeper, 0, 0, 32);
      input.fill(this.inputLost ? 0 : 0.25);
    } };
  },
} } };`;

it('plays on without a lost input device, through a new engine too, and takes it up again', async () => {
  const show = makeShow({
    configs: 'Plugins = cards.js\nInputs = 1\nInputDevice = mic\nRenderAhead = 2',
    sources: [{ input: 1 }, { signal: 'dc', gain: -20 }],
    files: { 'cards.js': TWO_CARDS },
  });
  const [out, unplugged] = ['out.raw', 'unplugged'].map((name) => path.join(show, name));
  const plays = (level: number) =>
    until(() => latest(out, 1024).every((x) => Math.abs(x - level) < 1e-5), `a level of ${level}`);
  const host = await startHost(show, { device: 'cards:speakers' });
  await plays(0.35);
  const { enginePid, inputLatency } = await status(host);
  expect(inputLatency).toBe((4096 + 1024 + 1024 + 64) / 32);

  fs.writeFileSync(unplugged, '');
  await host.logged(/the input device "mic" gives no sound/);
  await plays(0.1);
  expect(await status(host)).toMatchObject({
    enginePid,
    problems: [{ subject: 'the input device' }],
  });
  process.kill(enginePid!, 'SIGKILL');
  await host.logged(/running again/);
  fs.rmSync(out);
  await plays(0.1);

  fs.rmSync(unplugged);
  await plays(0.35);
  await host.logged(/the inputs are heard again/);
  expect((await status(host)).problems).toEqual([]);
});
