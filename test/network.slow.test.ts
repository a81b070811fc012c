import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { freshOffset, startHost, until } from './support/live.js';
import { needs } from './support/needs.js';
import * as osc from './support/osc.js';
import * as live from './support/recorded-host.js';
import { makeShow, periphon, RATE, render, tempFolder } from './support/show.js';
import { point, status } from './support/status.js';

const { bundle, message, prefixed, readMessage, slip, tcpClient, udpClient } = osc;
const { only, pannerRig, projectFiles, range, showWithBystander, startRecordedHost } = live;

const [TCP_TEXT, UDP_TEXT, TCP_OSC, UDP_OSC] = [15000, 15001, 15002, 15003];
const [ADM, ADM_REPLY, SPATGRIS] = [4001, 4002, 18032];
const SILENCE = only(0);

type Send = (host: { offset: number }, port: number, line: string) => Promise<unknown>;

/** `line` is the address, the type tags and the values. Each has a socket of its own. */
const send: Send = async ({ offset }, port, line) =>
  port === TCP_OSC
    ? (await tcpClient(port + offset)).socket.end(prefixed(osc.spelled(line)))
    : (await udpClient()).send(port + offset, osc.spelled(line));

/** The same through liblo's client. */
const oscsend: Send = ({ offset }, port, line) =>
  promisify(execFile)('oscsend', [
    `osc.${port === TCP_OSC ? 'tcp' : 'udp'}://127.0.0.1:${port + offset}`,
    ...line.split(' '),
  ]);

describe('an OSC client', () => {
  it.each([
    ['ours', send],
    ['oscsend', oscsend],
  ])('drives every protocol, and the score renders to the same gains: %s', async (_, sendLine) => {
    if (sendLine === oscsend) needs('oscsend');
    const show = makeShow({ sources: [{ name: 'voice', signal: 'dc' }] });
    const take = path.join(show, 'take.txt');
    const host = await startRecordedHost(show, { args: ['--record-score', take] });
    const steps: [port: number, line: string, gains: number[]][] = [
      [UDP_OSC, '/P/source/1/aed iii 90 0 1', only(7)],
      [TCP_OSC, '/P/source/voice/xyz dhf 1 0 0', only(3)],
      [UDP_OSC, '/AM/Mute', SILENCE],
      [UDP_OSC, '/AM/Mute i 0', only(3)],
      [TCP_OSC, '/AM/Volume d -20', only(3, 0.1)],
      [TCP_OSC, '/AM/Volume sf /P 6.0206', only(3, 0.2)],
      [UDP_OSC, '/AM/Project/Volume sd /P -inf', SILENCE],
      [UDP_OSC, '/AM/Project/Volume sf /P 0', only(3, 0.1)],
      [UDP_OSC, '/AM/Project/Mute s /P', SILENCE],
      [UDP_OSC, '/AM/Project/Mute si /P 0', only(3, 0.1)],
      [UDP_OSC, '/AM/{Volume} i 0', only(3)],
      [UDP_OSC, '/P/source/*/mute T', SILENCE],
      [UDP_OSC, '/?/source/[1-4]/mute F', only(3)],
      [TCP_OSC, '/P/voice/Stop i 1', SILENCE],
      [TCP_OSC, '/P/voice/Play i 1', only(3)],
      [ADM, '/adm/obj/1/aed fff 45 0 1', only(8)],
      [ADM, '/adm/obj/*/gain f 0.5', only(8, 0.5)],
      [ADM, '/adm/obj/1/mute f 1', SILENCE],
      [ADM, '/adm/obj/1/mute i 0', only(8, 0.5)],
      [SPATGRIS, '/spat/serv sffffff deg 1 45 0 1 0 0', only(2, 0.5)],
      [SPATGRIS, '/spat/serv sifffff car 1 0 -1 0 0 0', only(5, 0.5)],
    ];
    for (const [port, line, gains] of steps) {
      await sendLine(host, port, line);
      await host.hears(gains);
    }
    await host.finish();
    expect(host.output()).not.toContain('dropped');

    const score = fs.readFileSync(take, 'utf8');
    const times = score.trim().split('\n').map(parseFloat);
    expect(times).toHaveLength(steps.length);
    const ends = [...times.slice(1), times.at(-1)! + 0.1];
    const { at } = render(show, { score, duration: ends.at(-1) });
    expect(ends.map((end) => at(end - 0.002))).toEqual(
      steps.map(([, , gains]) => gains.map((gain) => expect.closeTo(gain, 2))),
    );
  });

  it("gets answers to ADM-OSC queries at the return port, with the standard's tags", async () => {
    const sources = [{ name: 'voice', signal: 'dc' }, { signal: 'dc' }];
    const host = await startHost(makeShow({ sources }));
    const { received } = await udpClient({ port: ADM_REPLY + host.offset });
    const exchanges: [sent: string[], ...answers: unknown[][]][] = [
      [
        ['obj/1/xyz iii 1 0 0', 'obj/1/aed'],
        ['obj/1/aed', 'fff', -90, 0, 1],
      ],
      [
        ['obj/1/xyz fff 9 9 9', 'obj/1/dist'],
        ['obj/1/dist', 'f', 1],
      ],
      [
        ['obj/1/xy ff 0 0.5', 'obj/1/xyz'],
        ['obj/1/xyz', 'fff', 0, 0.5, 1],
      ],
      [
        ['obj/2/mute T', 'obj/*/mute'],
        ['obj/1/mute', 'i', 0],
        ['obj/2/mute', 'i', 1],
      ],
      [
        ['obj/1/gain f 0.25', 'obj/1/gain'],
        ['obj/1/gain', 'f', 0.25],
      ],
      [
        ['obj/2/name s Cello', 'obj/*/name'],
        ['obj/1/name', 's', 'voice'],
        ['obj/2/name', 's', 'Cello'],
      ],
      [
        ['obj/*/dmax f 20', 'obj/2/d{ref,max}'],
        ['obj/2/dref', 'f', 1],
        ['obj/2/dmax', 'f', 20],
      ],
      [
        ['lis/ypr fff 30 0 -10', 'lis/ypr'],
        ['lis/ypr', 'fff', 30, 0, -10],
      ],
      [
        ['lis/xyz fff 0.5 0 2', 'lis/xyz'],
        ['lis/xyz', 'fff', 0.5, 0, 1],
      ],
      [
        ['env/change s storm', 'env/change'],
        ['env/change', 's', 'storm'],
      ],
    ];
    for (const [sent, ...answers] of exchanges) {
      for (const line of sent) await send(host, ADM, `/adm/${line}`);
      await until(() => received.length >= answers.length, `an answer to ${sent}`);
      expect(received.splice(0).map(readMessage)).toEqual(
        answers.map(([address, ...rest]) => [`/adm/${address}`, ...rest]),
      );
    }
    expect(await point(host, 'system/listener/yaw')).toBe(30);
    await host.say('/P/panner/patch panner.panaz');
    await host.logged(/now pans with/);
    expect(await point(host, '/P/source/2/adm/name')).toBe('Cello');
  });
});

describe("Asset Manager's clients", () => {
  it('may use text, SLIP and flat bundles', async () => {
    const host = await startRecordedHost(makeShow());
    const [udp, text] = [await udpClient(), await tcpClient(TCP_TEXT + host.offset)];
    text.socket.write('/P/source/1/aed\t90. 0 1;\r');
    await host.hears(only(7));
    await udp.send(UDP_TEXT + host.offset, '/AM/Project/Volume /P -Infinity');
    await host.hears(SILENCE);
    const both = [message('/AM/Project/Volume', 'sf', '/P', 0), message('/AM/Volume', 'f', -20)];
    await udp.send(UDP_OSC + host.offset, bundle('now', ...both));
    await host.hears(only(7, 0.1));
    const { socket, received } = await tcpClient(TCP_OSC + host.offset);
    socket.write(slip(message('/AM/Get', 's', 'system/level')));
    await until(() => received().length > 0);
    expect(received()).toEqual(slip(message('/AM/Get', 'si', 'system/level', -20)));
  });

  it('may open a connection for each message, and speak to a project as it loads', async () => {
    const files = projectFiles('Q', pannerRig(), { name: 'wind', autoplay: false });
    const show = makeShow({ sources: [{ signal: 'silence' }], projects: '/Q = Q', files });
    const host = await startRecordedHost(show);
    const messages = [
      message('/AM/Load', 's', '/Q'),
      message('/AM/Volume', 'sd', '/Q', -6),
      message('/AM/Project/Volume', 'sd', '/Q', -20),
      message('/Q/source/1/aed', 'fff', 180, 0, 1),
      message('/Q/wind/Play', 'i', 1),
    ];
    for (const one of messages) (await tcpClient(TCP_OSC + host.offset)).socket.end(prefixed(one));
    await host.hears(only(5, 0.1));
    expect(host.output()).not.toContain('dropped');
  });
});

// A host that the machine has held up past a time tag rightly acts late, hence the retries.
it('honours time tags, whatever order they arrive in', { retry: 2 }, async () => {
  const show = makeShow({ configs: live.DEEP_BUFFERS });
  const take = path.join(show, 'take.txt');
  const host = await startRecordedHost(show, { args: ['--record-score', take] });
  await host.hears(only(1));
  const move = (azimuth: number) => message('/P/source/1/aed', 'fff', azimuth, 0, 1);
  const client = await udpClient();
  const soon = await live.timeToCome(host);
  const packet = bundle('now', bundle(soon + 500, move(-90)), bundle(soon, move(0), move(-45)));
  await client.send(UDP_OSC + host.offset, packet);
  await host.hears(only(3));
  const channels = await host.finish();
  const [, first, second] = fs.readFileSync(take, 'utf8').split('\n').map(parseFloat);
  expect(second - first).toBeCloseTo(0.5, 2);
  const [one, other] = [1, 2].map((c) => channels[c].findIndex((x) => x > 1e-4) / RATE);
  expect(other - one).toBeCloseTo(0.5, 1);
});

it('plays a score live', async () => {
  const show = makeShow({ files: { 'take.txt': '0.2 /spat/serv deg 1 90 0 1 0 0\n' } });
  const host = await startRecordedHost(show, { args: ['--score', path.join(show, 'take.txt')] });
  await host.hears(only(3));
});

describe('ports', () => {
  it('are on loopback, say so, follow the config, and are an error when busy', async () => {
    const show = makeShow({ sections: 'Ports {\nADM-OSC = 9000\nspatgris = off\nspatgirs = 1\n}' });
    const host = await startHost(show);
    for (const port of [TCP_TEXT, UDP_TEXT, TCP_OSC, UDP_OSC, 9000]) {
      expect(host.output()).toContain(`127.0.0.1:${port + host.offset} (loopback only`);
    }
    expect(host.output()).not.toContain('spatgris:');
    await host.logged(/am_config.txt:\d+: .*no port called "spatgirs"/);

    const second = periphon(['run', show, '--device', 'none', '--port-offset', `${host.offset}`]);
    expect(second.status).toBe(1);
    expect(second.stderr).toMatch(/the port is in use\n.*--port-offset/);
    expect(second.output).not.toMatch(/ready|\n\s+at /);
  });

  // Only Linux answers on all of 127.0.0.0/8.
  it('let in only the clients in Allow', async () => {
    needs('linux');
    const host = await startHost(makeShow({ configs: 'Allow = 127.0.0.1' }));
    await (await udpClient({ ip: '127.0.0.2' })).send(UDP_TEXT + host.offset, '/AM/Volume -1');
    const stranger = await tcpClient(TCP_TEXT + host.offset, '127.0.0.2');
    stranger.socket.write('/AM/Volume -2\n');
    await stranger.closed;
    await host.logged(/udp 127.0.0.2:\d+: .*not in the Allow list/);
    await host.logged(/tcp 127.0.0.2:\d+: .*not in the Allow list/);
    expect(await point(host, 'system/level')).toBe(0);
  });
});

describe('bad input', () => {
  it('leaves the sound and other clients alone, and the log short', async () => {
    const host = await startRecordedHost(showWithBystander());
    await host.hears([...only(1), 1]);
    const udp = await udpClient();
    const junk = [
      Buffer.alloc(0),
      Buffer.alloc(65_000, 0xff),
      message('/P/source/1/aed', '[]'.repeat(32_000)),
      message('/P/source/1/aed', 'fff', NaN, 0, 1),
      message('/P/source/1/aed', 'fff', Infinity, 0, 1),
      message(`/P/source/${'*'.repeat(200)}x/gain`, 'f', -20),
      message('/P/\x1b[2J'),
    ];
    for (const port of [UDP_TEXT, UDP_OSC, ADM, SPATGRIS]) {
      for (const datagram of junk) await udp.send(port + host.offset, datagram);
    }
    const browser = await tcpClient(TCP_TEXT + host.offset);
    browser.socket.write('POST / HTTP/1.1\r\nContent-Type: text/plain\r\n\r\n/AM/Mute\n');
    const liar = await tcpClient(TCP_OSC + host.offset);
    liar.socket.write(osc.int32(2 ** 31 - 1));
    await Promise.all([browser.closed, liar.closed]);
    (await tcpClient(TCP_OSC + host.offset)).socket.write(osc.int32(100));

    const { socket } = await tcpClient(TCP_TEXT + host.offset);
    const flood = Buffer.from('/nobody/home 1\n/AM/Status\n'.repeat(2000));
    const pour = () => socket.write(flood, (error) => error || setImmediate(pour));
    socket.pause();
    pour();
    await until(async () => (await status(host)).messages.dropped > 2000, 'the flood');
    await host.say('/P/source/1/aed -90 0 1');
    await host.hears(only(3));
    socket.destroy();

    expect(range((await host.finish())[8])).toEqual([1, 1]);
    expect(host.output()).toMatch(/udp 127.0.0.1:\d+: dropped \/P\/source\/1\/aed: .*NaN/);
    expect(host.output().match(/dropped/g)!.length).toBeLessThan(200);
  });

  it('cannot reach a file outside the show, or run one inside it', async () => {
    const outside = tempFolder({ 'rig.txt': pannerRig('patch = panner.panaz 8') });
    const code = "import fs from 'node:fs'; fs.writeFileSync(new URL('ran', import.meta.url), '');";
    const show = makeShow({ files: { 'code.mjs': code } });
    fs.symlinkSync(outside, path.join(show, 'link'));
    const host = await startRecordedHost(show);
    const rig = path.join(outside, 'rig.txt');
    const lines = [
      ...[rig, path.relative(show, rig), 'link/rig.txt'].map(
        (to) => `/AM/Project/Config /P "${to}"`,
      ),
      `/P/panner/patch panner.triset "${rig}"`,
      `/P/panner/patch native "${rig}"`,
      '/P/panner/patch ./code.mjs',
      '/AM/Project/Config /P code.mjs',
    ];
    await status(host, ...lines);
    await until(async () => (await status(host)).messages.dropped === lines.length, 'refusals');
    expect(host.output()).toContain('lies outside the show folder');
    expect((await status(host)).projects[0].patches[0].name).toBe('panner.3d.vbap');
    expect(fs.existsSync(path.join(show, 'ran'))).toBe(false);
    await host.hears(only(1));
  });
});

describe('periphon status', () => {
  it('reports on a running host from any folder, as text or JSON', async () => {
    const host = await startHost(makeShow());
    const ask = (...args: string[]) =>
      periphon(['status', '--port-offset', `${host.offset}`, ...args], { cwd: tempFolder() });
    expect(ask()).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Latency .* ms[^]*\/P \(P\): loaded[^]*panner-vbap \d/),
    });
    expect(JSON.parse(ask('--json').stdout)).toMatchObject({
      pid: host.child.pid,
      device: { name: 'none', state: 'running' },
      projects: [{ base: '/P', state: 'loaded', patches: [{ name: 'panner.3d.vbap' }] }],
      faults: [],
    });
  });

  it('exits 1 and says so when no host answers', async () => {
    const offset = freshOffset();
    expect(periphon(['status', '--port-offset', `${offset}`])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`no host answers on 127.0.0.1 port ${TCP_TEXT + offset}`),
    });
  });
});
