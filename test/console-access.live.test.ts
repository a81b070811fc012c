import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { startHost, until } from './support/live.js';
import { makeShow } from './support/show.js';
import { point, status } from './support/status.js';

const FILE = 'Projects/P/cues.yaml';
const CUES = 'version: 1\ncues:\n  - { id: 1, name: One, steps: [{ set: { Bus 1 Level: -7 } }] }\n';
const TOKENS = 'Console {\nToken = designer\nOperateToken = booth\nViewToken = director\n}';

const message = (address: string, ...args: unknown[]) => ({ type: 'message', address, args });
const call = (name: string, input = {}) => ({ type: 'call', id: 0, name, input });
const EDITS = [
  call('edit', { file: FILE, summary: 'test', changes: [{ set: ['go_guard'], value: 1 }] }),
  call('undo'),
  message('/do', 'delete', 'cue', 1),
  message('/P/panner/patch', 'panner.ambisonic', 1),
  message('/AM/Reload'),
  message('/AM/Set', 'console/lock', 0),
  { type: 'unload', base: '/P' },
  { type: 'play', file: 'score.txt' },
];

/** Signs in and asks as a page does, with no browser. */
async function signIn({ offset }: { offset: number }, token: string) {
  const origin = `http://127.0.0.1:${15080 + offset}`;
  const { headers } = await fetch(`${origin}/?token=${token}`, { redirect: 'manual' });
  const cookie = headers.get('set-cookie')!.split(';')[0];
  const socket = new WebSocket(`${origin}/socket`, { origin, headers: { cookie } });
  const send = (request: object) => socket.send(JSON.stringify(request));
  const told = { role: undefined, locked: undefined, refusal: undefined };
  const heard: string[] = [];
  socket.on('message', (data, binary) => {
    if (binary) return;
    heard.push(String(data));
    const update = JSON.parse(String(data));
    Object.assign(told, update, update.answer);
    send({ type: 'seen' });
  });
  await once(socket, 'open');
  onTestFinished(() => socket.terminate());
  await until(() => told.role, 'the role');
  const refusalOf = async (request: object) => {
    told.refusal = undefined;
    send(request);
    await until(() => told.refusal, `the refusal of ${JSON.stringify(request)}`);
    return told.refusal;
  };
  const upload = async () => {
    const request = { method: 'POST', headers: { origin, cookie }, body: 'RIFF' };
    return (await fetch(`${origin}/upload?kind=sound&name=a.wav`, request)).text();
  };
  return { told, heard, send, refusalOf, upload };
}

async function start() {
  const show = makeShow({ sections: TOKENS, files: { [FILE]: CUES } });
  const text = () => fs.readFileSync(path.join(show, FILE), 'utf8');
  return { show, text, host: await startHost(show) };
}

it('holds each token to its role', async () => {
  const { host, text } = await start();
  const [viewer, operator] = [await signIn(host, 'director'), await signIn(host, 'booth')];
  for (const request of [
    message('/do', 'go'),
    message('/AM/Set', 'system/mute', 1),
    { type: 'lock' },
  ])
    expect(await viewer.refusalOf(request)).toMatch(/may only view/);
  for (const request of [...EDITS, { type: 'unlock' }])
    expect(await operator.refusalOf(request)).toMatch(/may only operate/);
  expect(await operator.upload()).toMatch(/may only operate/);
  for (const page of [viewer, operator]) {
    page.send({ type: 'watch', points: [], files: ['am_config.txt'] });
    // An answer comes after the files that were asked for.
    await page.refusalOf(call('undo'));
    expect(page.heard.join()).not.toContain('designer');
  }
  expect(await point(host, '/P/source/1/gain')).toBe(0);
  operator.send(message('/do', 'go'));
  await until(async () => (await point(host, '/P/source/1/gain')) === -7, 'the Go');
  expect(text()).toBe(CUES);
});

it('runs a locked show, changes nothing in it, and resumes locked', async () => {
  const { host, show, text } = await start();
  const page = await signIn(host, 'designer');
  page.send({ type: 'lock' });
  for (const request of EDITS) expect(await page.refusalOf(request)).toMatch(/show is locked/);
  expect(await page.upload()).toMatch(/show is locked/);
  await host.say('/do create cue 2 Two');
  await until(() => host.output().includes('the show is locked'), 'the refusal of a message');
  page.send(message('/do', 'go'));
  page.send(message('/P/source/1/xyz', 0, 0.5, 0));
  page.send(message('/AM/Set', 'system/level', -20));
  await until(async () => (await point(host, 'system/level')) === -20, 'the fader');
  expect(await point(host, '/P/source/1/gain')).toBe(-7);
  expect(await point(host, '/P/source/1/y')).toBe(0.5);
  expect((await status(host)).projects[0].state).toBe('loaded');
  expect(text()).toBe(CUES);

  await host.stop();
  const again = await startHost(show, { args: ['--resume'] });
  const next = await signIn(again, 'designer');
  expect(next.told.locked).toBe(true);
  next.send({ type: 'unlock' });
  next.send(message('/AM/Set', '/P/source/1/gain', -3));
  next.send(message('/do', 'capture', 'cue', 1));
  await until(() => text().includes('-3'), 'the capture');
  expect(text()).not.toContain('lock');
});
