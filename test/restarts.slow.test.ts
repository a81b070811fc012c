import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { freshOffset, startHost, until } from './support/live.js';
import { withPlugin } from './support/plugins.js';
import { DEEP_BUFFERS, only, pannerRig, projectFiles } from './support/recorded-host.js';
import { startRecordedHost } from './support/recorded-host.js';
import { makeShow, periphon, tempFolder } from './support/show.js';
import { point, status } from './support/status.js';

const count = (text: string, word: string) => text.split(word).length - 1;

it("leaves the first host's state and recording alone, and no lock behind a crash", async () => {
  const show = makeShow();
  const first = await startRecordedHost(show);
  await first.say('/AM/Volume -20');
  await first.hears(only(1, 0.1));
  const flags = ['--device', 'none', '--port-offset', `${freshOffset()}`, '--record', first.file];
  for (const args of [
    ['run', show, ...flags],
    ['render', show, '--out', first.file],
  ]) {
    const { status: code, output } = periphon(args);
    expect([code, output]).toEqual([1, expect.stringMatching(/another host .*is writing/)]);
  }
  const second = await startHost(show);
  expect(second.output()).toMatch(/this host saves no state/);
  await status(second, '/AM/Volume -40');
  await until(() => fs.readFileSync(path.join(show, '.periphon/state.json')).includes('-20'));
  await first.stop('SIGKILL');
  expect(await second.stop()).toBe(0);

  const next = await startHost(show, { args: ['--resume', '--record', first.file] });
  expect(await point(next, 'system/level')).toBe(-20);
  expect(next.output()).not.toMatch(/warning|error/);
});

it('finishes the last of many swaps, though the engine dies while it builds', async () => {
  const gate = path.join(tempFolder(), 'finish');
  const slow = `patches: { slow: gainPanner({ async create({ log, args }) {
    log.info('building ' + args[0]);
    const fs = await import('node:fs');
    while (!fs.existsSync(${JSON.stringify(gate)})) await new Promise((go) => setTimeout(go, 10));
    return { gains(_, out) { out[args[0] % 8] = 1; } };
  } }) }`;
  const host = await startRecordedHost(makeShow(withPlugin(slow)));
  const swaps = Array.from({ length: 100 }, (_, i) => `/P/panner/patch slow ${i + 1}`);
  await host.say(swaps[0]);
  await host.logged(/building 1/);
  const { enginePid } = await status(host, ...swaps.slice(1), '/P/panner/patch no.such');
  process.kill(enginePid!, 'SIGKILL');
  await until(() => count(host.output(), 'building 1\n') === 2, 'a second try');
  fs.writeFileSync(gate, '');
  await host.hears(only(5));
  expect(host.output().match(/now pans with.*/g)).toEqual(
    [1, 100].map((n) => `now pans with slow ${n}`),
  );

  // A build that is under way at the end is no error.
  fs.rmSync(gate);
  await host.say('/P/panner/patch slow 2');
  await host.logged(/building 2/);
  expect(await host.stop()).toBe(0);
  expect(host.output().split('fading out')[1].trim()).toBe('');
});

it('drops a message that hangs its plugin after one timeout, and keeps the others', async () => {
  const touchy = `patches: { touchy: gainPanner({ messages: { to: { key: 1 }, hang: {} }, create() {
    let channel = 0;
    return {
      message([word, value]) { if (word === 'to') channel = value; else for (;;); },
      gains(_, out) { out[channel] = 1; },
    };
  } }) }`;
  const panner = 'patch = touchy\nlayout = ring 8\nfallback = panner.panaz';
  const host = await startRecordedHost(makeShow(withPlugin(touchy, { panner })));
  await host.say('/P/panner/msg to 2');
  await host.hears(only(3));
  // The second is first tried when the project is built again.
  await status(host, '/P/panner/msg hang 1', '/P/panner/msg hang 2');
  await host.logged(/playing again/);
  await host.hears(only(3));
  expect(host.output()).toMatch(/restarts without the message "hang 1"/);
  expect(host.output()).toMatch(/msg hang 2: warning: touchy took more than 1 s over this message/);
});

it.skipIf(process.platform === 'win32')(
  'starts without a plugin that crashes each build',
  async () => {
    const fatal = `patches: { fatal: gainPanner({ create() { process.kill(process.pid, 'SIGSEGV'); } }) }`;
    const files = projectFiles('Q', pannerRig('patch = fatal\nlayout = ring 8'));
    const options = { configs: DEEP_BUFFERS, projects: '/Q = Q autoload', files };
    const host = await startRecordedHost(makeShow(withPlugin(fatal, options)));
    await host.hears(only(1));
    expect((await status(host)).problems).toMatchObject([
      {
        effect: '/Q is not playing',
        problems: [{ message: expect.stringMatching(/fatal is kept out/) }],
      },
    ]);
  },
);
