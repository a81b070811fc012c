import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { freshOffset, startHost, until } from './support/live.js';
import { makeShow, periphon } from './support/show.js';
import { point } from './support/status.js';

const portOf = ({ offset }) => 15080 + offset;

async function get(host, path, headers = {}) {
  const request = http.get({ host: '127.0.0.1', port: portOf(host), path, headers, agent: false });
  const [response] = await once(request, 'response');
  return response.resume();
}

async function connect(host, options = {}) {
  const origin = `http://127.0.0.1:${portOf(host)}`;
  const socket = new WebSocket(`${origin}/socket`, { origin, ...options });
  const updates = [];
  socket.on('message', (data, binary) => binary || updates.push(JSON.parse(String(data))));
  await once(socket, 'open');
  onTestFinished(() => socket.terminate());
  return { socket, updates };
}

it('serves its own files, under its own name, to its own page', async () => {
  const host = await startHost(makeShow());
  const page = await get(host, '/');
  expect(page.statusCode).toBe(200);
  expect(page.headers['content-security-policy']).toContain("frame-ancestors 'none'");
  expect((await get(host, '/../package.json')).statusCode).toBe(404);
  expect((await get(host, '/', { Host: 'other.example' })).statusCode).toBe(403);
  expect((await get(host, '/', { Origin: 'http://other.example' })).statusCode).toBe(403);
  await expect(connect(host, { origin: 'http://other.example' })).rejects.toThrow('403');
  const renamed = { origin: 'http://other.example', headers: { Host: 'other.example' } };
  await expect(connect(host, renamed)).rejects.toThrow('403');
});

it('serves one page while another is stalled or talks nonsense', async () => {
  const host = await startHost(makeShow());
  const stalled = await connect(host);
  stalled.socket.pause();

  const garbled = await connect(host);
  for (const text of ['', '{', 'null', '{"type":"message"}']) garbled.socket.send(text);
  await until(() => garbled.updates.some(({ refusal }) => refusal), 'a refusal');
  garbled.socket.send('x'.repeat(300_000));
  await once(garbled.socket, 'close');

  const { socket, updates } = await connect(host);
  socket.send(JSON.stringify({ type: 'watch', points: ['system/level'] }));
  socket.send(JSON.stringify({ type: 'message', address: '/AM/Volume', args: [-3] }));
  await until(() => updates.some(({ points }) => points?.[0][1] === -3), 'the new level');
  expect(await point(host, 'system/level')).toBe(-3);
  expect(await host.stop()).toBe(0);
});

it('wants the token on sockets too', async () => {
  const host = await startHost(makeShow({ sections: 'Console {\nToken = sesame\n}' }));
  expect((await get(host, '/console.js')).statusCode).toBe(401);
  await expect(connect(host)).rejects.toThrow('401');
  const [cookie] = (await get(host, '/?token=sesame')).headers['set-cookie'][0].split(';');
  const { updates } = await connect(host, { headers: { cookie } });
  await until(() => updates.length > 0, 'an update');
});

it('names its port when that is in use', async () => {
  const offset = freshOffset();
  const other = net.createServer().listen(portOf({ offset }), '127.0.0.1');
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  const run = periphon(['run', makeShow(), '--device', 'none', '--port-offset', `${offset}`]);
  expect(run.status).toBe(1);
  expect(run.output).toContain(`port ${portOf({ offset })}: the port is in use`);
  expect(run.output).not.toMatch(/^\s+at /m);
});
