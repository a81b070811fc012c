import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { JackServer } from '../bench/jack-server.js';
import { capture, FEED, startJack, toneLevel } from './support/jack.js';
import { freshOffset, startHost, until } from './support/live.js';
import { startPipeWire } from './support/pipewire.js';
import { makeShow, periphon } from './support/show.js';
import { status } from './support/status.js';

const MAY_USE_REAL_TIME = spawnSync('chrt', ['-f', '5', 'true']).status === 0;
const PANNER = 'patch = panner.3d.vbap\nlayout = ring 8';
const toneShow = (configs = '') =>
  makeShow({ panner: PANNER, sources: [{ signal: 'sine 400', gain: -20, azimuth: -90 }], configs });
const only = (output: number, level: number) =>
  Array.from({ length: 8 }, (_, i) => expect.closeTo(i + 1 === output ? level : 0, 3));
const levels = async (jack: JackServer, framesPerCycle: number) =>
  (await capture(jack, 2)).map((channel) => toneLevel(channel, framesPerCycle));
const play = (jack: JackServer, show: string, device = 'jack') =>
  startHost(show, { device, env: jack.env });
/** Of each thread, the main one first. The 40th field of `stat` is the real-time priority. */
const prioritiesOf = (pid: number) =>
  [...new Set([`${pid}`, ...fs.readdirSync(`/proc/${pid}/task`)])]
    .map((id) => fs.readFileSync(`/proc/${pid}/task/${id}/stat`, 'utf8'))
    .map((stat) => +stat.split(') ')[1].split(' ')[37]);

describe('--device jack', () => {
  it("plays at the server's rate, into the physical ports", async () => {
    const jack = await startJack({ sampleRate: 32000 });
    const host = await play(jack, toneShow('Inputs = 1-2'));
    expect(await levels(jack, 80)).toEqual(only(3, 0.1));
    const connections = await jack.run('jack_lsp', ['-c', 'periphon']);
    expect(connections).toMatch(/periphon:out_8\s+system:playback_8/);
    expect(connections).toMatch(/periphon:in_2\s+system:capture_2/);
    expect(connections).toMatch(/periphon:midi_in\nperiphon:midi_out/);
    expect(await status(host)).toMatchObject({
      device: { name: 'jack:physical', sampleRate: 32000, bufferSize: 1024 },
      // Two buffers rendered ahead, a synchronous server's one period, and the limiter's block.
      latency: (3 * 1024 + 64) / 32,
      // The server's period each way, one more rendered ahead, and that block.
      inputLatency: (3 * 1024 + 64) / 32,
    });
  });

  it('connects to nothing when told so, and then needs no physical ports', async () => {
    const jack = await startJack({ outputs: 2 });
    await play(jack, toneShow(), 'jack:unconnected');
    expect(await jack.outputPorts(8)).toHaveLength(8);
    expect(await jack.run('jack_lsp', ['-c', 'periphon'])).not.toContain('system:');
  });

  it('passes an input through an odd period, and through a change of period', async () => {
    const jack = await startJack({ period: 1000 });
    const sources = [{ input: 1, azimuth: 90 }];
    const show = makeShow({ panner: PANNER, sources, configs: 'Inputs = 1-2\nLatency = safe' });
    const host = await play(jack, show);
    await jack.feed();
    expect(await levels(jack, FEED.framesPerCycle[0])).toEqual(only(7, FEED.amplitude));
    const before = await status(host);
    await jack.run('jack_bufsize', ['2048']);
    await until(async () => (await status(host)).latency > before.latency, 'the new latency');
    expect(await levels(jack, FEED.framesPerCycle[0])).toEqual(only(7, FEED.amplitude));
    expect(await status(host)).toMatchObject({ enginePid: before.enginePid, faults: [] });
  });

  it('waits for a server that has stopped, and plays when it is back', async () => {
    const jack = await startJack();
    const host = await play(jack, toneShow());
    await jack.stop();
    await host.logged(/Waiting for "jack:physical".*the JACK server "[^"]+" is not running/s);
    await jack.start();
    await host.logged(/is playing again/);
    expect(await levels(jack, 120)).toEqual(only(3, 0.1));
    expect(await host.stop()).toBe(0);
  });

  it('starts no server, and is silent about JACK unless it is asked for', async () => {
    const jack = await startJack();
    await jack.stop();
    const env = { ...process.env, ...jack.env, JACK_NO_START_SERVER: undefined };
    const args = ['--device', 'jack', '--port-offset', `${freshOffset()}`];
    const asked = periphon(['run', toneShow(), ...args], { env });
    expect(asked.status).toBe(1);
    expect(asked.stderr).toMatch(/the JACK server "[^"]+" is not running.*Start one/s);
    expect(periphon(['devices'], { env }).stderr).not.toContain('JACK');
  });

  it('either runs in real time, with the watchdog above the projects, or says how to', async () => {
    const host = await play(await startJack(), toneShow());
    if (!MAY_USE_REAL_TIME)
      return void (await host.logged(/real-time scheduling was refused.*rtprio/s));
    const { pid, enginePid } = await status(host);
    const priorities = () => prioritiesOf(enginePid!);
    await until(() => prioritiesOf(pid)[0] === 2, 'a real-time host');
    for (const one of [pid, enginePid!])
      await until(() => prioritiesOf(one).filter((x) => x === 1).length === 5, "V8's helpers");
    await until(() => priorities().includes(3), 'a real-time project');
    expect(priorities()[0]).toBe(4);
    expect(priorities()).toContain(5);
    expect(host.output()).not.toContain('real-time');
  });

  it('takes a host that is stuck out of real time', async () => {
    const hang = `export default { name: 'hang', contract: 1,
      hooks: (_, host) => void host.messages.route('/hang', () => { for (;;); }) };`;
    const show = makeShow({ configs: 'Plugins = hang.js', files: { 'hang.js': hang } });
    const host = await play(await startJack(), show);
    const { pid } = await status(host);
    onTestFinished(() => void process.kill(pid, 'SIGKILL'));
    if (MAY_USE_REAL_TIME) await until(() => prioritiesOf(pid)[0] === 2, 'a real-time host');
    await host.say('/hang');
    await until(() => prioritiesOf(pid)[0] === 0, 'a host of normal priority');
  });

  it('outlives a project that never returns', async () => {
    const script = `export default ({ on }) => { on('/hang', () => { for (;;); }); };`;
    const sources = [{ signal: 'sine 400', gain: -20, azimuth: -90 }];
    const files = { 'Projects/P/project.js': script };
    const jack = await startJack();
    const host = await play(jack, makeShow({ panner: PANNER, sources, files }));
    const { enginePid } = await status(host);
    await host.say('/P/hang');
    await host.logged(/has not returned for 1 s.*is playing again/s);
    expect(await levels(jack, 120)).toEqual(only(3, 0.1));
    expect(await status(host)).toMatchObject({ enginePid });
  });

  it.each([
    ['jackd', () => startJack()],
    ['PipeWire', startPipeWire],
  ])('carries MIDI to a plugin and back on %s', async (_, start) => {
    const jack = await start();
    const files = {
      'echo.js': `export default { name: 'echo', contract: 1, hooks(hooks, host) {
        hooks.midi.tap(({ bytes: [status, note, velocity] }) => {
          host.midi.send([status, note + 12, velocity]);
          host.midi.send([0xf0, 0x7d, 1, 2, 3, 4, note, 0xf7]);
        });
      } };`,
    };
    await play(jack, makeShow({ configs: 'Plugins = echo.js', files }));
    jack.launch('jack_midiseq', ['keys', '12000', '0', '60', '4000']);
    const env = { ...process.env, ...jack.env };
    const dump = spawn('stdbuf', ['-oL', 'jack_midi_dump', 'dump'], { env });
    onTestFinished(() => void dump.kill('SIGKILL'));
    let heard = '';
    dump.stdout.on('data', (text) => (heard += text));
    await jack.connect('periphon:midi_out', 'dump:input');
    await jack.connect('keys:out', 'periphon:midi_in');
    await until(() => /90 48.*80 48.*f7/s.test(heard), 'a note and its end');
    expect(heard).toMatch(/90 48 40.*\n.*f0 7d 01 02 03 04 3c f7/);
  });
});

describe('--device jack, on PipeWire', () => {
  it('plays through a change of quantum, and outlasts the server', async () => {
    const server = await startPipeWire();
    const host = await play(server, toneShow('Latency = safe'));
    expect(await levels(server, 120)).toEqual(only(3, 0.1));
    const connections = await server.run('jack_lsp', ['-c', 'periphon']);
    expect(connections).toMatch(/periphon:out_8\s+card:playback_AUX7/);

    const before = await status(host);
    await server.run('pw-metadata', ['-n', 'settings', '0', 'clock.force-quantum', '2048']);
    await until(async () => (await status(host)).latency > before.latency, 'the new latency');
    expect(await levels(server, 120)).toEqual(only(3, 0.1));
    expect(await status(host)).toMatchObject({ enginePid: before.enginePid, faults: [] });

    await server.stop();
    await host.logged(/Waiting for "jack:physical"/);
    await server.start();
    await host.logged(/is playing again/);
    expect(await levels(server, 120)).toEqual(only(3, 0.1));
  });

  it('passes an input through', async () => {
    const server = await startPipeWire();
    const sources = [{ input: 1, azimuth: 90 }];
    await play(
      server,
      makeShow({ panner: PANNER, sources, configs: 'Inputs = 1-2' }),
      'jack:unconnected',
    );
    await server.feed();
    expect(await levels(server, FEED.framesPerCycle[0])).toEqual(only(7, FEED.amplitude));
  });
});
