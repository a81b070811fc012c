import { once } from 'node:events';
import net from 'node:net';
import { expect, it, onTestFinished, vi } from 'vitest';
import { RawSender } from './sender.js';

const ORIGIN = { file: 'cues.yaml', line: 3 };
const PATIENT = { timeout: 60_000 };

async function setUp(patience?: number) {
  const connections: { socket: net.Socket; text: string }[] = [];
  const server = net.createServer((socket) => {
    const connection = { socket, text: '' };
    connections.push(connection);
    socket.on('error', () => undefined).on('data', (data) => (connection.text += data));
    socket.write('PJLINK 0\r');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const warn = vi.fn();
  const sender = new RawSender({ warn }, patience);
  onTestFinished(() => void (sender.close(), server.close()));
  const to = { host: '127.0.0.1', port: (server.address() as net.AddressInfo).port };
  const send = (text: string) => sender.tcp(to, Buffer.from(text), ORIGIN);
  const heard = (texts: string[]) =>
    vi.waitFor(() => expect(connections.map(({ text }) => text)).toEqual(texts), PATIENT);
  return { server, connections, warn, send, heard };
}

it('keeps sends in order on one connection, lets it go, and makes another', async () => {
  const { connections, warn, send, heard } = await setUp(500);
  for (const text of ['a', 'b', 'c']) send(text);
  await heard(['abc']);
  await vi.waitFor(() => expect(connections[0].socket.closed).toBe(true), PATIENT);
  send('d');
  await heard(['abc', 'd']);
  expect(warn).not.toHaveBeenCalled();
});

it("warns with the step's line of a peer that refuses, and of more than may wait", async () => {
  const { server, warn, send } = await setUp();
  await once(server.close(), 'close');
  for (const size of [40_000, 40_000]) send('x'.repeat(size));
  await vi.waitFor(() => expect(warn).toHaveBeenCalledTimes(2), PATIENT);
  expect(warn.mock.calls.flat()).toMatchObject([
    { message: expect.stringContaining('it has not taken what was sent before'), origin: ORIGIN },
    { message: expect.stringContaining('ECONNREFUSED'), origin: ORIGIN },
  ]);
});
