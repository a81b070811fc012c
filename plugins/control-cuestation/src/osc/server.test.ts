import type { Host, Listener, OscArgument, Peer } from 'periphon/sdk';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Blobs } from '../points/blobs.js';
import { Points } from '../points/points.js';
import { Server } from './server.js';

/** A server on a store that holds any output's level, with a client that takes or refuses packets. */
async function serve(transport: Peer['transport']) {
  const levels = new Map<string, number>();
  const listeners: Listener[] = [];
  const host = {
    mode: 'run',
    controls: {
      describe: () => ({ type: 'float' }),
      get: (path: string) => levels.get(path) ?? 0,
    },
    projects: {},
    network: { listen: (listener: Listener) => void listeners.push(listener) },
  } as unknown as Host;
  await new Server(host, new Points(host), new Blobs(host.projects)).start();
  const client = { reading: true, values: [] as unknown[] };
  const send = (_: string, args: OscArgument[]) => {
    if (client.reading)
      client.values.push(...args.filter(({ type }) => type === 'f').map(({ value }) => value));
    return client.reading;
  };
  const sender = { name: 'client', transport, send } as unknown as Peer;
  const say = (address: string, ...args: string[]) =>
    listeners[0].onMessage!({
      address,
      args,
      tagged: args.map((value) => ({ type: 's', value })),
      sender,
    });
  const change = (level: number, then: number, output = 1) => {
    levels.set(`output/${output}/level`, level);
    vi.advanceTimersByTime(then);
  };
  return { client, say, change, close: () => listeners[1].onClose!(sender) };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe('a subscription', () => {
  it('ends over UDP after 30 s of silence, which any packet puts off', async () => {
    const { client, say, change } = await serve('udp');
    say('/subscribe', 'Output 1 Level');
    change(-1, 29_000);
    say('/ping');
    change(-2, 29_000);
    change(-3, 1100);
    change(-4, 1000);
    expect(client.values).toEqual([0, -1, -2, -3]);
  });

  it('lasts over TCP until the connection closes', async () => {
    const { client, say, change, close } = await serve('tcp');
    say('/subscribe', 'Output 1 Level');
    change(-1, 60_000);
    change(-2, 100);
    close();
    change(-3, 100);
    expect(client.values).toEqual([0, -1, -2]);
  });

  it('keeps no backlog for a slow client, and brings it up to date when it reads again', async () => {
    const { client, say, change } = await serve('tcp');
    say('/subscribe', 'Output 1 Level');
    client.reading = false;
    for (let level = -1; level >= -80; level--) change(level, 100);
    client.reading = true;
    vi.advanceTimersByTime(100);
    expect(client.values).toEqual([0, -1, -80]);
  });

  it('reaches every point of a large set in turn, and refuses more than the limit', async () => {
    const { client, say, change } = await serve('udp');
    say('/subscribe', 'Output 1-16384 Level');
    expect(() => say('/subscribe', 'Output 16385 Level')).toThrow('at most 16384');
    change(-1, 300, 16384);
    expect(client.values).toHaveLength(16385);
    expect(client.values.at(-1)).toBe(-1);
  });
});

describe('a client that asks and does not read', () => {
  it('is refused, and gets what was promised in order once it reads', async () => {
    const { client, say, change } = await serve('tcp');
    client.reading = false;
    for (let i = 0; i < 1024; i++) {
      change(i / 1024, 0);
      say('/get', 'Output 1 Level');
    }
    expect(() => say('/get', 'Output 1 Level')).toThrow('asks faster');
    client.reading = true;
    vi.advanceTimersByTime(100);
    expect(client.values).toEqual(
      Array.from({ length: 1024 }, (_, i) => expect.closeTo(i / 1024, 5)),
    );
  });
});
