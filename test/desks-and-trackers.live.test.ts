import { execFile } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { promisify } from 'node:util';
import { Encoder, Tracker } from '@jwetzell/posistagenet';
import { expect, it, onTestFinished } from 'vitest';
import { cueShow } from './support/cues.js';
import { freshOffset, startHost, until } from './support/live.js';
import { needs } from './support/needs.js';
import { message, readMessage, udpClient } from './support/osc.js';
import { point } from './support/status.js';

// Their own numbers lie among those that the system lends out, and may be taken.
const [DS100, REPLY, PSN] = [15010, 15011, 15012];
const PORTS = `Ports {\nds100 = ${DS100}\nds100-reply = ${REPLY}\npsn = ${PSN}\n}\nPosiStageNet {\nFollow = name\n}`;

it('liblo reads and writes as it would a DS100, and is answered at the reply port', async () => {
  needs('oscsend');
  const host = await startHost(cueShow('cues: [{ id: 2.5, name: Storm }]', { sections: PORTS }));
  const desk = await udpClient({ port: REPLY + host.offset });
  const heard = () => desk.received.map((packet) => readMessage(packet).join(' ')).join('\n');
  const send = (line: string) =>
    promisify(execFile)('oscsend', ['127.0.0.1', `${DS100 + host.offset}`, ...line.split(' ')]);
  await send('/ping');
  await until(() => heard() === '/pong ', 'a pong');
  const talk = [
    ['positioning/source_position_xy/5 ff -1 0.5', 'positioning/source_position_xy/5 ff -1 0.5'],
    [
      'coordinatemapping/source_position_xy/1/5',
      'coordinatemapping/source_position_xy/1/5 ff 0 0.75',
    ],
    ['positioning/source_delaymode/5 i 2', 'positioning/source_delaymode/5 i 2'],
    ['matrixinput/gain/1 f 99', 'matrixinput/gain/1 f 24'],
    [
      'matrixinput/channelname/[4-9]',
      'matrixinput/channelname/4 s fx',
      'matrixinput/channelname/5 s m',
    ],
    ['matrixinput/reverbsendgain/1', 'matrixinput/reverbsendgain/1 f -120'],
    ['scene/recall ii 2 50'],
    ['scene/scene{index,name}', 'scene/sceneindex s 2.50', 'scene/scenename s Storm'],
    ['status/matrixoutputcount', 'status/matrixoutputcount i 8'],
  ];
  for (const [line] of talk) await send(`/dbaudio1/${line}`);
  await until(() => heard().includes('outputcount'), 'the last answer');
  expect(heard().match(/(?<=\/dbaudio1\/).*/g)).toEqual(talk.flatMap(([, ...answers]) => answers));
});

it('trackers and raw sends work over loopback, behind Allow, whatever else arrives', async () => {
  let projector = '';
  const server = net.createServer((socket) =>
    socket.on('data', (data) => (projector += data)).on('error', () => undefined),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const [client, offset] = [await udpClient(), freshOffset()];
  const steps = [
    `{ tcp: nobody, to: 127.0.0.1:${15013 + offset} }`,
    `{ tcp: "%1POWR 1\\r", to: 127.0.0.1:${(server.address() as net.AddressInfo).port} }`,
    `{ udp: [0xFF, 0, 13], to: 127.0.0.1:${client.port} }`,
  ];
  const show = cueShow(`cues: [{ id: 1, steps: [${steps.join(', ')}] }]`, {
    configs: 'Allow = 127.0.0.1',
    sections: PORTS,
  });
  const host = await startHost(show, { offset });
  expect(host.output()).toContain(`psn: packets on udp 127.0.0.1:${PSN + offset} (loopback only`);

  await host.say('/cue/go');
  await host.logged(/cues.yaml:2: .*cannot send to tcp 127.0.0.1:\d+: .*ECONNREFUSED/);
  await until(() => projector === '%1POWR 1\r' && client.received.length > 0, 'both sends');
  expect([...client.received[0]]).toEqual([255, 0, 13]);

  const [encoder, tracker] = [new Encoder('rig'), new Tracker(300, 'M')];
  const at = (x: number) => (
    tracker.setPos(x, 0.25, 0.5),
    Buffer.from(encoder.getDataPackets(1n, [tracker])[0])
  );
  await client.send(PSN + offset, at(0.75).subarray(0, 30));
  await host.logged(/udp 127.0.0.1:\d+: dropped input to psn: a PosiStageNet chunk is cut short/);
  await client.send(PSN + offset, Buffer.from(encoder.getInfoPackets(1n, [tracker])[0]));
  await client.send(PSN + offset, at(0.75));
  await until(async () => (await point(host, '/P/source/5/x')) === 0.75, 'the source to arrive');
  expect([await point(host, '/P/source/5/y'), await point(host, '/P/source/5/z')]).toEqual([
    0.5, 0.25,
  ]);
  await client.send(PSN + offset, at(NaN));
  await host.logged(/dropped \/psn\/position: one of its numbers is NaN/);

  // Only Linux has a second loopback address without being asked.
  if (process.platform !== 'linux') return;
  const stranger = await udpClient({ ip: '127.0.0.2' });
  await stranger.send(PSN + offset, at(-1));
  await stranger.send(
    DS100 + offset,
    message('/dbaudio1/positioning/source_position_x/5', 'f', -1),
  );
  for (const port of ['psn', 'ds100'])
    await host.logged(
      new RegExp(`127.0.0.2:\\d+: dropped input to ${port}: its address is not in the Allow`),
    );
  expect(await point(host, '/P/source/5/x')).toBe(0.75);
});

it('a show that has no DS100 section plays though that port is taken', async () => {
  const offset = freshOffset();
  await udpClient({ port: DS100 + offset });
  const host = await startHost(cueShow(undefined, { sections: `Ports {\nds100 = ${DS100}\n}` }), {
    offset,
  });
  expect(host.output()).toMatch(/warning: cannot open ds100 .*the port is in use/);
  expect(host.output()).not.toContain('psn');
});
