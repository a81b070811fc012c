import { spawn } from 'node:child_process';
import { expect, it, onTestFinished } from 'vitest';
import { cueShow } from './support/cues.js';
import { startJack } from './support/jack.js';
import { startHost, until } from './support/live.js';
import { periphon } from './support/show.js';
import { status } from './support/status.js';

const STAMPS = `export default { name: 'stamps', contract: 1, hooks(hooks, host) {
  hooks.midi.tap(({ bytes, frame }) => bytes[0] === 144 && host.log.info('note at ' + frame));
} };`;

it("JACK's tools fire a cue and hear its MSC, through a client's and the server's return", async () => {
  const jack = await startJack();
  const env = { ...process.env, ...jack.env };
  const tool = (...command: string[]) => {
    const child = spawn('stdbuf', ['-oL', ...command], { env });
    onTestFinished(() => void child.kill('SIGKILL'));
    return child;
  };
  const keys = () => tool('jack_midiseq', 'keys', '12345', '0', '60', '4000');
  const hearsTheCue = async () => {
    const dump = tool('jack_midi_dump', 'dump');
    let heard = '';
    dump.stdout.on('data', (text) => (heard += text));
    await until(() => heard.includes('f0 7f 01 02 10 01 32 35 2e 35 00 33 f7'), "the cue's MSC");
    return dump;
  };
  const show = cueShow(
    `cues: [{ id: 1, steps: [{ msc: go 25.5 3, device: 1, format: sound }] }]
controls: [{ midi: note 1 60, press: recall cue 1 }]`,
    {
      configs: 'Plugins = stamps.js',
      sections: 'Midi {\nIn = jack:keys\nOut = jack:dump:input\n}',
      files: { 'stamps.js': STAMPS },
    },
  );
  const host = await startHost(show, { device: 'jack:unconnected', env: jack.env });
  expect(host.output()).toContain('the MIDI input "jack:keys": it is not there');
  const first = keys();
  const dump = await hearsTheCue();
  expect(periphon(['devices', '--midi'], { env }).stdout).toContain(
    'In = "jack:keys:out"\n  Out = "jack:dump:input"',
  );

  // The sequencer's loop is no multiple of the period, so only exact stamps are that far apart.
  const frames = () =>
    host
      .output()
      .match(/(?<=note at )\d+/g)
      ?.map(Number) ?? [];
  await until(() => frames().length > 8, 'some notes');
  const gaps = frames().map((frame, i, all) => frame - all[i - 1]);
  expect(gaps.filter((gap) => gap === 12345).length).toBeGreaterThan(gaps.length / 2);

  for (const child of [first, dump]) child.kill('SIGTERM');
  await until(async () => (await status(host)).problems.length === 2, 'both ports to be missed');
  await jack.restart();
  keys();
  await hearsTheCue();
  expect(await host.stop()).toBe(0);
});
