import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { startHost, until } from '../support/live.js';
import { bundle, message, prefixed, readMessage, slip } from '../support/osc.js';
import { tcpClient, udpClient } from '../support/osc.js';
import { periphon, RATE, readWav, writeFiles } from '../support/show.js';
import { point } from '../support/status.js';
import { deskShow, LANES, probed, rounded } from './desk.js';
import { departures, frozenText, holdToRelease, isRecording, released } from './pin.js';

/** How long the resumed sound is pinned for, and so how late a busy machine may be to start it. */
const PINNED_SECONDS = 20;

/** Points that go on moving after a resume. The recording and the fades account for them. */
const MOVING =
  /\/(meter|clip|playhead|view|remaining|position|percent|width)$|source\/[126]\/(gain|azimuth|x|y)$|^\/Q\/volume/;

it('resumes a state that it saved: the same points and fades, and the same sound', async () => {
  const show = deskShow();
  // A state names its sound files by their whole paths, and the show lies elsewhere now.
  const tape = JSON.stringify(JSON.stringify(path.join(show, 'Projects/P/ramp.wav'))).slice(3, -3);
  const state = frozenText('state.json').replace('/srv/desk/Projects/P/ramp.wav', () => tape);
  writeFiles(show, { '.periphon/state.json': state });
  const file = path.join(show, 'live.wav');
  const host = await startHost(show, { args: ['--resume', '--record', file] });

  // The recording starts on the frame that was saved, so its frames are the show's own clock.
  const heard = () => {
    const channels = fs.statSync(file).size > 4096 ? readWav(file) : [[]];
    const instants = Math.min(2 * PINNED_SECONDS, Math.floor(channels[0].length / (RATE / 2)));
    return Array.from({ length: instants }, (_, i) =>
      channels.map((channel) => rounded(channel[((i + 1) * RATE) / 2 - 1])),
    );
  };
  const isWhole = () => heard().length === 2 * PINNED_SECONDS;
  if (isRecording('resumed-sound')) await until(isWhole);
  const then = released('resumed-sound', { ...heard() });
  const matches = () => heard().filter((frame, i) => departures(frame, then[i], 0.01).length === 0);
  await until(() => matches().length >= 3 || isWhole(), 'sound', 90_000);
  if (matches().length < 3) holdToRelease('resumed-sound', { ...heard() }, 0.01);

  await host.say('/probe/values');
  const { values, fades } = await until(() => probed(show)[0]);
  const still = Object.entries(values).filter(([at]) => !MOVING.test(at) && !LANES.test(at));
  // A trajectory moves its source by short fades, which depend on the moment of asking.
  const long = Object.entries(fades).filter(([at]) => !at.startsWith('/P/source/2/'));
  const points = { ...Object.fromEntries(still), fades: Object.fromEntries(long) };
  holdToRelease('resumed-points', points, 0);

  await host.say('/go');
  await until(async () => (await point(host, 'automation/1/cue')) === 3, 'the cue on deck');
  expect(host.output()).not.toMatch(/cannot resume|resumes as|left out|error/);
});

/** An object with each value's type in its place. */
const shapeOf = (json: string) =>
  JSON.parse(json, (_, value) =>
    Array.isArray(value)
      ? { ...value.slice(0, 1) }
      : value instanceof Object
        ? value
        : typeof value,
  );

it('listens on every port, in every framing, and answers in kind', async () => {
  const host = await startHost(deskShow());
  const port = (number: number) => number + host.offset;
  const udp = await udpClient();
  const overTcp = async (to: number, data: Buffer | string) => {
    const client = await tcpClient(port(to));
    client.socket.write(data);
    return client;
  };
  const gain = (level: number) => message('/P/source/1/gain', 'f', level);
  const blob = (...numbers: number[]) => {
    const bytes = Buffer.alloc(16);
    numbers.forEach((number, i) => bytes.writeInt16BE(number, 2 * i));
    return prefixed(bytes);
  };
  const busLevel = blob(-110, -94, 0);
  const ways: [number, () => Promise<unknown>][] = [
    [-1, () => overTcp(15000, '/P/source/1/gain -1;\n')],
    [-2, () => udp.send(port(15001), '/P/source/voice/gain -2')],
    [-3, () => overTcp(15002, prefixed(gain(-3)))],
    [-4, () => overTcp(15002, slip(gain(-4)))],
    [-5, () => udp.send(port(15003), bundle('now', gain(-5)))],
    [0, () => udp.send(port(4001), message('/adm/obj/1/gain', 'f', 1))],
    [-7, () => udp.send(port(14005), message('/set', 'sf', 'Bus 1 Level', -7))],
    [-8, () => overTcp(14005, prefixed(message('/set', 'bi', busLevel, -8)))],
  ];
  for (const [level, send] of ways) {
    await send();
    await until(async () => (await point(host, '/P/source/1/gain')) === level, `${level} dB`);
  }
  await udp.send(port(18032), message('/spat/serv', 'sifffff', 'deg', 1, 90, 0, 1, 0, 0));
  await until(async () => (await point(host, '/P/source/1/azimuth')) === -90, 'SpatGRIS');

  const returnPort = await udpClient({ port: port(4002) });
  await udp.send(port(4001), message('/adm/obj/1/aed'));
  const adm = readMessage(await until(() => returnPort.received[0]));

  const answer = async (to: number, ...packets: Buffer[]) => {
    const asker = await udpClient();
    for (const packet of packets) await asker.send(port(to), packet);
    return (await until(() => asker.received[0])).toString('hex');
  };
  const text = (address: string) => message(address, 's', 'Bus 1 Level');
  const ping = message('/ping', 'i', 7);
  holdToRelease('answers', {
    adm,
    get: await answer(15003, message('/AM/Get', 's', '/P/source/1/gain')),
    got: await answer(14005, text('/get')),
    gotBlock: await answer(14005, message('/getblock', 'bb', busLevel, blob(-110, -94, 1))),
    subscribe: await answer(14005, text('/subscribe')),
    subscribeBlock: await answer(14005, text('/subscribeblock')),
    pong: await answer(
      14005,
      text('/unsubscribe'),
      text('/unsubscribeblock'),
      message('/unsubscribeall'),
      ping,
    ),
  });

  const offset = ['--port-offset', `${host.offset}`];
  expect(periphon(['do', ...offset, 'get', 'Bus', '1', 'Level']).stdout).toMatch(/Level = -8/);
  const { faults, ...status } = shapeOf(periphon(['status', '--json', ...offset]).stdout);
  holdToRelease('status', { ...status, faults: typeof faults });

  const routes = ['/', '/console.js', '/console.css', '/icon.svg'].map(async (route) => {
    const { status, headers } = await fetch(`http://127.0.0.1:${port(15080)}${route}`);
    return [route, [status, headers.get('content-type')]];
  });
  holdToRelease('console-routes', Object.fromEntries(await Promise.all(routes)));
  expect(host.output()).not.toMatch(/dropped/);
  expect(await host.stop()).toBe(0);
});
