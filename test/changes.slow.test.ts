import fs from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { FEED, startJack } from './support/jack.js';
import { until } from './support/live.js';
import * as live from './support/recorded-host.js';
import { largestStep, makeShow, peak, RATE, readWav, render } from './support/show.js';
import { wavBytes, writeFiles } from './support/show.js';
import { status } from './support/status.js';

const { only, pannerRig, projectFiles, range, showWithBystander, startRecordedHost } = live;

/** A plugin whose panner sends everything to one output. */
const fixedPanner = (output: number) => `export default {
  name: 'fixed', contract: 1,
  patches: { 'panner.fixed': { kind: 'gain', create: () => ({ gains(_, out) { out[${output - 1}] = 1; } }) } },
};`;

const FIXED = { configs: 'Plugins = fixed.mjs', files: { 'fixed.mjs': fixedPanner(6) } };
const REVERSED = pannerRig(`${live.RING}\noutput_channels = 8 7 6 5 4 3 2 1`);

const sum = (channels: Float32Array[]) =>
  channels[0].map((_, i) => channels.reduce((total, channel) => total + channel[i], 0));

it('makes every kind of change while positions stream in, with no gap or click', async () => {
  const show = showWithBystander({
    ...FIXED,
    sources: [{ signal: 'dc' }, { signal: 'silence' }],
    projects: '/Q = Q',
    files: { ...FIXED.files, ...projectFiles('Q', pannerRig()), 'reversed.txt': REVERSED },
  });
  const host = await startRecordedHost(show);
  let azimuth = 0;
  const stream = setInterval(() => host.say(`/P/source/2/aed ${azimuth++ % 360} 0 1`), 2);
  onTestFinished(() => clearInterval(stream));
  const change = async (line: string, gains: number[]) => {
    await status(host, line);
    await host.hears(gains);
  };
  await change('/P/source/1/aed -90 0 1', [...only(3), 1]);
  await change('/P/panner/patch panner.fixed', only(6));
  await change('/P/panner/patch panner.panaz', only(3));
  await change('/AM/Load /Q', [1, 0, 1]);
  await change('/AM/Unload /Q', only(3));
  await change('/AM/Project/Config /P reversed.txt', only(6));
  writeFiles(show, { 'reversed.txt': REVERSED.replace('volume = 0', 'volume = -20') });
  await change('/AM/Reload', only(6, 0.1));
  clearInterval(stream);

  const channels = await host.finish();
  expect(host.output()).not.toMatch(/dropped|error/);
  expect(range(channels[8])).toEqual([1, 1]);
  expect(Math.max(...channels.map(largestStep))).toBeLessThan(0.005);
  const total = sum(channels.slice(0, 8));
  const fadeDown = total.findLastIndex((x) => x > 0.999);
  expect(range(total.subarray(0, fadeDown))[0]).toBeGreaterThan(0.999);
});

it('crossfades a swap over 50 ms, and keeps the playhead', async () => {
  // Each sample of the file gives its own position.
  const ramp = Float32Array.from({ length: 60 * RATE }, (_, i) => 0.5 + i / 2 ** 23);
  const show = makeShow({
    sources: [{ file: 'ramp.wav' }],
    configs: `${FIXED.configs}\n${live.DEEP_BUFFERS}`,
    files: { ...FIXED.files, 'ramp.wav': wavBytes([ramp]) },
  });
  const host = await startRecordedHost(show);
  await until(() => host.now()[0] > 0.501, 'the file to play');
  await host.say('/P/panner/patch panner.fixed');
  await until(() => host.now()[0] === 0, 'the swap');
  const channels = await host.finish();
  const [start, end] = [channels[5].findIndex((x) => x > 0), channels[0].findLastIndex(Boolean)];
  expect((end - start) / RATE).toBeCloseTo(0.05, 2);
  const total = sum(channels);
  const errors = total.subarray(start - 1).map((x, i) => x - total[start - 1] - i / 2 ** 23);
  expect(peak(errors)).toBeLessThan(1e-6);
});

it('plays on as it was when a change fails, and says why', async () => {
  const show = showWithBystander({
    projects: '/Q = Q',
    files: { 'bad.txt': pannerRig('patch = panner.3d.vbap\nlayout = ring eight') },
  });
  const host = await startRecordedHost(show);
  await host.hears([...only(1), 1]);
  const refused = async (line: string, reason: RegExp) => {
    await host.say(line);
    await host.logged(reason);
  };
  await refused('/P/panner/patch panner.3d.vbpa', /Did you mean "panner.3d.vbap"/);
  await refused('/P/panner/patch panner.ambisonic 99', /dropped \/P\/panner\/patch: .*99/);
  await refused('/AM/Project/Config /P bad.txt', /bad.txt:6: /);
  await refused('/AM/Project/Config /P absent.txt', /absent.txt/);
  await refused('/AM/Load /Q', /Q_config.txt/);
  await refused('/AM/Unload /P', /autoload/);
  writeFiles(show, { 'Projects/P/project.yaml': 'sources: [{ signal: hum }]' });
  await refused('/AM/Reload', /project.yaml:1: /);
  const channels = await host.finish();
  expect([range(channels[0]), range(channels[8])]).toEqual([
    [1, 1],
    [1, 1],
  ]);
});

it('only warns of a change that fails in a score', () => {
  const { at, stderr } = render(makeShow(), { score: '0.02 /P/panner/patch panner.nothing' });
  expect(stderr).toMatch(/score.txt:1: warning: .*panner.nothing/);
  expect(at(0.09)[0]).toBeCloseTo(1);
});

it("with --watch, follows a config and a plugin's code, and outlasts a slip in either", async () => {
  const show = showWithBystander(FIXED);
  const host = await startRecordedHost(show, { args: ['--watch'] });
  const rig = 'Projects/P/P_config.txt';
  await host.say('/P/source/1/aed -45 0 1');
  await host.hears([...only(2), 1]);
  writeFiles(show, { [rig]: REVERSED });
  await host.hears(only(7));
  writeFiles(show, { [rig]: pannerRig('patch = panner.fixd') });
  await host.logged(/Did you mean "panner.fixed"/);
  writeFiles(show, { [rig]: pannerRig('patch = panner.fixed\nlayout = ring 8') });
  await host.hears(only(6));
  writeFiles(show, { 'fixed.mjs': 'export default {' });
  await host.logged(/fixed.mjs failed/);
  writeFiles(show, { 'fixed.mjs': fixedPanner(4) });
  await host.hears(only(4));
  const channels = await host.finish();
  expect(range(channels[8])).toEqual([1, 1]);
  expect(range(sum(channels.slice(0, 8)))[0]).toBeGreaterThan(0.999);
});

it('pans a live input in duplex, and keeps it through a swap', async () => {
  const jack = await startJack({ outputs: 8, inputs: 2 });
  const show = makeShow({
    ...FIXED,
    sources: [{ input: 1, azimuth: -90 }],
    configs: `${FIXED.configs}\nInputs = 1-2\nBufferSize = 1024`,
  });
  const host = await startRecordedHost(show, { device: jack.device, env: jack.env });
  await jack.feed();
  const sounding = () =>
    readWav(host.file).flatMap((channel, c) =>
      peak(channel.subarray(-RATE / 4)) > 0.01 ? c + 1 : [],
    );
  await until(() => `${sounding()}` === '3', 'the input on output 3');
  await host.say('/P/panner/patch panner.fixed');
  await until(() => `${sounding()}` === '6', 'the input on output 6');
  await until(() => Math.abs(peak(readWav(host.file)[5]) - FEED.amplitude) < 0.01, 'its level');
});

it('leaves a readable recording when host and engine are killed', async () => {
  const host = await startRecordedHost(makeShow());
  await until(() => host.now()[0] === 1 && fs.statSync(host.file).size > 4 * 8 * RATE);
  process.kill((await status(host)).enginePid!, 'SIGKILL');
  await host.stop('SIGKILL');
  const [front] = readWav(host.file);
  expect(front.length).toBeGreaterThan(RATE / 2);
  expect(peak(front)).toBe(1);
});
