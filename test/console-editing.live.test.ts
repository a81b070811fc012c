import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { withDelta } from '../plugins/control-console/src/plain.js';
import { startHost, until } from './support/live.js';
import { tempFolder, wavBytes } from './support/show.js';

const CUES = 'Projects/Main/cues.yaml';
const PNG = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
const tone = (level: number) => wavBytes([new Float32Array(4800).fill(level)]);

/** What a page does, with no browser. */
async function connect(origin: string) {
  const socket = new WebSocket(`${origin}/socket`, { origin });
  const send = (request: object) => socket.send(JSON.stringify(request));
  const page = { top: undefined, revision: undefined, call };
  const waiting = [];
  socket.on('message', (data, binary) => {
    if (binary) return;
    const { files = [], answer } = JSON.parse(String(data));
    for (const { delta, revision } of files)
      Object.assign(page, { top: withDelta(page.top, delta), revision });
    if (answer) waiting[answer.id](answer);
    send({ type: 'seen' });
  });
  function call(name: string, input = {}) {
    send({ type: 'call', id: waiting.length, name, input });
    return new Promise((resolve) => waiting.push(resolve));
  }
  await once(socket, 'open');
  onTestFinished(() => socket.terminate());
  send({ type: 'watch', points: [], files: [CUES] });
  await until(() => page.top, 'the cue file');
  return page;
}

async function emptyShow() {
  const show = tempFolder();
  const host = await startHost(show);
  return { show, origin: `http://127.0.0.1:${15080 + host.offset}` };
}

it('starts a show in an empty folder, and keeps its pages and its files in step', async () => {
  const { show, origin } = await emptyShow();
  const [one, other] = [await connect(origin), await connect(origin)];
  const text = () => fs.readFileSync(path.join(show, CUES), 'utf8');
  const edit = (changes: object[], revision = one.revision) =>
    one.call('edit', { file: CUES, summary: 'test', changes, revision });
  const [blank, first] = [text(), one.revision];

  const cue = { id: 1, name: '<b>Rain</b>: #1', steps: [] };
  expect(await edit([{ insert: ['cues'], value: cue }])).toEqual({ id: 0 });
  expect(one.top.cues).toEqual([cue]);
  await until(() => other.top.cues, 'the other page');
  const saved = text();

  expect((await edit([{ set: ['go_guard'], value: 'soon' }])).refusal).toMatch(/go_guard/i);
  expect((await edit([{ set: ['go_guard'], value: 1 }], first)).refusal).toMatch(/changed/);
  expect((await edit([{ set: 'go_guard' }])).refusal).toMatch(/did not understand/);
  expect(text()).toBe(saved);

  await other.call('undo');
  expect(text()).toBe(blank);
  await other.call('redo');
  fs.writeFileSync(path.join(show, CUES), saved.replace('go_guard: 0.25', 'go_guard: 2'));
  await until(() => one.top.go_guard === 2, 'the edit by hand');
});

it('takes sounds and pictures into the show, and nothing else', async () => {
  const { show, origin } = await emptyShow();
  const post = (kind: string, name: string, body: Uint8Array | string, from = origin) =>
    fetch(`${origin}/upload?${new URLSearchParams({ kind, name })}`, {
      method: 'POST',
      headers: { Origin: from },
      body,
    });
  const add = async (...given: Parameters<typeof post>) => (await post(...given)).json();

  expect(await add('sound', '../../rain.wav', tone(0.1))).toEqual({
    file: 'sounds/rain.wav',
    outcome: 'added',
  });
  expect(await add('sound', 'rain.wav', tone(0.2))).toEqual({
    file: 'sounds/rain-2.wav',
    outcome: 'renamed',
  });
  expect(await add('sound', 'rain.WAV', tone(0.1))).toEqual({
    file: 'sounds/rain.wav',
    outcome: 'present',
  });
  expect((await add('sound', 'page.wav', '<html></html>')).refusal).toMatch(
    /^(?!.*uploads).*page\.wav/is,
  );
  expect((await add('sound', 'lib.mp3', '\x7fELF')).refusal).toMatch(/lib\.mp3 is a program/i);
  expect((await add('sound', 'project.js', tone(0.1))).refusal).toMatch(/not a kind of file/);
  expect((await add('picture', 'plan.png', '<svg></svg>')).refusal).toMatch(/not a picture/);
  expect((await add('picture', 'big.png', Buffer.alloc(2 ** 25 + 1))).refusal).toMatch(/32 MB/);
  expect((await post('sound', 'a.wav', tone(0.3), 'http://other.example')).status).toBe(403);
  expect(fs.readdirSync(path.join(show, 'sounds'))).toEqual(['rain-2.wav', 'rain.wav']);
  expect(fs.readFileSync(path.join(show, 'sounds/rain.wav'))).toEqual(Buffer.from(tone(0.1)));
  expect(fs.readdirSync(path.join(show, '.periphon/uploads'))).toEqual([]);

  const outside = tempFolder({ 'secret.png': PNG });
  fs.symlinkSync(outside, path.join(show, 'pictures'), 'junction');
  expect((await add('picture', 'plan.png', PNG)).refusal).toMatch(/leads out of the show/);
  const picture = (file: string) => fetch(`${origin}/picture?${new URLSearchParams({ file })}`);
  for (const file of ['pictures/secret.png', path.join(outside, 'secret.png'), 'am_config.txt'])
    expect((await picture(file)).status).toBe(404);
  fs.unlinkSync(path.join(show, 'pictures'));
  const { headers } = await picture((await add('picture', 'plan.jpg', PNG)).file);
  expect(headers.get('content-type')).toBe('image/png');
  expect(headers.get('content-security-policy')).toContain('sandbox');
});
