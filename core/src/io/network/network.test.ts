import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { freshOffset, until } from '../../../../test/support/live.js';
import * as osc from '../../../../test/support/osc.js';
import { formatProblem, UserError } from '../../sdk/index.js';
import type { Atom, Listener, Message, Peer, Problem } from '../../sdk/index.js';
import { NETWORK_LIMITS } from './limits.js';
import { createNetwork } from './network.js';

const { bundle, message, prefixed, slip, tcpClient, udpClient } = osc;

function setUp({
  allow = [] as string[],
  ports = {} as Record<string, Atom>,
  enabled = true,
} = {}) {
  const received: (Message & { frame?: number })[] = [];
  const [dropped, logged] = [[] as string[], [] as string[]];
  const write = (problem: string | Problem) =>
    logged.push(typeof problem === 'string' ? problem : formatProblem(problem));
  const origin = { file: 'am_config.txt', line: 4 };
  const settings = Object.entries(ports).map(([key, value]) => ({ key, value: [value], origin }));
  const offset = freshOffset();
  const network = createNetwork({
    config: { bind: '127.0.0.1', allow, ports: settings },
    offset,
    enabled,
    clock: { sampleRate: 48000, now: 0, at: vi.fn(), frameAt: (time) => Math.round(time) * 48 },
    messages: {
      receive: (sent, frame) => received.push({ ...sent, frame }),
      drop: ({ sender }, reason) => dropped.push(`${sender.name}: ${reason}`),
      send: vi.fn(),
      route: vi.fn(),
    },
    log: { info: write, warn: write, error: write },
  });
  onTestFinished(() => network.close());
  const listen = async (transport: 'udp' | 'tcp', format: 'osc' | 'text', more = {}) => {
    const listener: Listener = { name: 'test-port', port: 15009, transport, format, ...more };
    await network.listen(listener);
    return 15009 + offset;
  };
  const addresses = () => received.map(({ address }) => address);
  return { network, offset, listen, received, addresses, dropped, logged };
}

const echo = { onMessage: ({ address, args, sender }: Message) => sender.reply!(address, args) };

describe('ports', () => {
  it('says where each listens, and how to open it to other machines', async () => {
    const { listen, logged } = setUp();
    const port = await listen('udp', 'osc');
    expect(logged).toEqual([expect.stringMatching(`test-port.*127.0.0.1:${port}.*loopback.*Bind`)]);
  });

  it('takes a number or off from the config, and reports other names', () => {
    const { network, offset, logged } = setUp({
      ports: { A_B: 9000, c: 'off', consol: 1 },
    });
    expect(['a-b', 'c', 'console'].map((name) => network.port(name, 5))).toEqual([
      9000 + offset,
      undefined,
      5 + offset,
    ]);
    expect(() => network.port('f', 65_535)).toThrow('the port offset moves f');
    network.reportUnknownPorts();
    expect(logged).toEqual([expect.stringMatching(/^am_config.txt:4: .*"consol"\n.*"console"/)]);
  });

  it.each(['udp', 'tcp'] as const)('explains a busy %s port', async (transport) => {
    const { listen } = setUp();
    const port = await listen(transport, 'osc');
    await expect(listen(transport, 'osc')).rejects.toMatchObject({
      name: 'UserError',
      message: expect.stringMatching(`${port}: the port is in use`),
      fix: expect.stringContaining('--port-offset'),
    });
  });

  it('opens nothing outside run', async () => {
    const { network, listen, logged } = setUp({ enabled: false });
    await expect(tcpClient(await listen('tcp', 'osc'))).rejects.toThrow('ECONNREFUSED');
    expect([network.port('a', 1), logged]).toEqual([undefined, []]);
  });
});

describe('the allow-list', () => {
  it('takes addresses and ranges of both families', () => {
    const { network } = setUp({ allow: ['10.1.0.0/16', '127.0.0.1', 'fd00::/8'] });
    const ips = ['10.1.2.3', '::ffff:10.1.2.3', '127.0.0.1', 'fd00::7', '10.2.0.1', '::1', ''];
    expect(ips.filter(network.allows)).toEqual(ips.slice(0, 4));
  });
});

describe('messages', () => {
  it('carry the frame of their time tag', async () => {
    const { listen, received } = setUp();
    const soon = Date.now() + 60_000;
    const packet = bundle('now', message('/a'), bundle(soon, message('/b')));
    await (await udpClient()).send(await listen('udp', 'osc'), packet);
    await until(() => received.length === 2);
    expect(received.map(({ frame }) => frame)).toEqual([undefined, soon * 48]);
  });

  it('are dropped one by one for a NaN or a refusal, with sender and reason', async () => {
    const { listen, dropped } = setUp();
    const onMessage = () => {
      throw new UserError('no', 'Try this.');
    };
    const client = await udpClient();
    const packet = bundle('now', message('/a', 'f', NaN), message('/b'));
    await client.send(await listen('udp', 'osc', { onMessage }), packet);
    await until(() => dropped.length === 2);
    const sender = `udp 127.0.0.1:${client.port}`;
    expect(dropped).toEqual([`${sender}: one of its numbers is NaN`, `${sender}: no. Try this.`]);
  });

  it('keep their order when each has a connection of its own', async () => {
    const { listen, addresses } = setUp();
    const port = await listen('tcp', 'text');
    const sent = Array.from({ length: 60 }, (_, i) => `/${i}`);
    for (const [i, address] of sent.entries()) {
      (await tcpClient(port)).socket.end(i % 2 ? `${address}\n` : address);
    }
    await until(() => addresses().length === sent.length);
    expect(addresses()).toEqual(sent);
  });

  it.each([
    ['a length prefix', 'osc', prefixed(message('/a', 'ifs', 1, -6.5, 'x'))],
    ['SLIP', 'osc', slip(message('/a', 'ifs', 1, -6.5, 'x'))],
    ['text', 'text', Buffer.from('/a 1 "b c"\n')],
  ] as const)('are answered in %s, though the client has finished', async (_, format, bytes) => {
    const onClose = vi.fn();
    const client = await tcpClient(await setUp().listen('tcp', format, { ...echo, onClose }));
    client.socket.end(bytes);
    await client.closed;
    expect(client.received()).toEqual(bytes);
    const [peer] = await until(() => onClose.mock.calls[0]);
    expect(peer.send('/late', [])).toBe(false);
  });

  it('can be sent to any port, and a failure is logged once', async () => {
    const { network, logged } = setUp();
    const client = await udpClient();
    for (const port of [0, 0, client.port]) {
      network.send('127.0.0.1', port, '/a', [{ type: 'f', value: 1 }]);
    }
    expect(await until(() => client.received[0])).toEqual(message('/a', 'f', 1));
    expect(logged).toEqual([expect.stringContaining('cannot send /a to 127.0.0.1:0')]);
  });
});

describe('a client that misbehaves', () => {
  it('cannot pile up replies that it does not read', async () => {
    const { listen, received } = setUp();
    const { socket } = await tcpClient(await listen('tcp', 'text'));
    socket.pause().write('/a\n');
    const peer = (await until(() => received[0])).sender as Peer;
    const reply = [{ type: 's', value: 'x'.repeat(50_000) }];
    let sent = 0;
    while (sent < 1000 && peer.send('/a', reply)) sent++;
    expect(sent).toBeLessThan(1000);
    socket.resume();
    await until(() => peer.send('/a', reply), 'replies to flow again');
  });

  it('is closed when it leaves a message unfinished, while an idle one is kept', async () => {
    const { listen, dropped, addresses } = setUp();
    const port = await listen('tcp', 'text');
    const [idle, stuck] = [await tcpClient(port), await tcpClient(port)];
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    idle.socket.write('/a\n');
    stuck.socket.write('/b\n/AM/Volume -1');
    await until(() => addresses().length === 2 && vi.getTimerCount() === 1);
    vi.advanceTimersByTime(NETWORK_LIMITS.partialMs);
    await stuck.closed;
    idle.socket.write('/c\n');
    await until(() => addresses().length === 3);
    expect(addresses().sort()).toEqual(['/a', '/b', '/c']);
    expect(dropped).toEqual([expect.stringContaining('unfinished for 30 s')]);
  });

  it('loses its quietest connection when it opens too many', async () => {
    const { listen, addresses, dropped } = setUp();
    const port = await listen('tcp', 'text');
    const first = await tcpClient(port);
    for (let i = 1; i < NETWORK_LIMITS.connections; i++) await tcpClient(port);
    (await tcpClient(port)).socket.write('/a\n');
    await first.closed;
    await until(() => addresses().includes('/a'));
    expect(dropped).toEqual([expect.stringContaining('quietest of 256')]);
  });

  it('has its surplus datagrams dropped, while another gets through', async () => {
    const { listen, addresses, dropped } = setUp();
    const port = await listen('udp', 'text');
    const [flooder, other] = [await udpClient(), await udpClient()];
    while (dropped.length === 0) {
      await flooder.send(port, '/a\n'.repeat(20_000));
      await new Promise(setImmediate);
    }
    await other.send(port, '/other');
    await until(() => addresses().includes('/other'));
    expect(dropped[0]).toMatch(`${flooder.port}: messages are arriving faster`);
  });
});
