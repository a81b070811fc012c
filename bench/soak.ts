// Ten minutes through naudiodon into a JACK dummy server, under messages and swaps.
import { spawn } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { HostStatus } from 'periphon/sdk';
import { JackServer } from './jack-server.js';
import { execute, median, report, ROOT, SCRATCH } from './measure.js';
import { oscMessage, runHost, streamPositions, type RunningHost } from './running-host.js';
import { circling, DOME_32, writeShow } from './work.js';

const SOURCES = 128;
const PATCHES = [['panner.ambisonic', 3], ['panner.panaz'], ['panner.dbap'], ['panner.3d.vbap']];
const SWAP_MS = 5000;
/** Not a multiple of the swaps' interval, so that probes fall in every phase of a swap. */
const PROBE_MS = 430;
const LATEST_MS = 50;
const READINGS = 10;

const { values } = parseArgs({
  options: {
    minutes: { type: 'string', default: '10' },
    idle: { type: 'string' },
    configs: { type: 'string', default: '' },
  },
});
const [minutes, idleMinutes] = [Number(values.minutes), Number(values.idle ?? values.minutes)];
const monotonicMs = (): number => Number(process.hrtime.bigint()) / 1e6;

/** What is started here stands for a sound card, which no busy program can hold up. It takes root. */
async function favoured<T>(start: () => T): Promise<Awaited<T>> {
  const mayRaise = process.getuid?.() === 0;
  if (mayRaise) os.setPriority(-20);
  const started = await start();
  if (mayRaise) os.setPriority(0);
  return started;
}

/** Unmutes a constant on an output of its own, and times it from the message to JACK's output. */
async function startProbe(host: RunningHost, jack: JackServer): Promise<() => number[]> {
  const program = path.join(SCRATCH, 'edge-listener');
  execute([
    'gcc',
    '-O2',
    path.join(ROOT, 'bench/edge-listener.c'),
    '-o',
    program,
    '-ljack',
    '-pthread',
  ]);
  const port = (await jack.outputPorts()).slice(-1);
  const listener = await favoured(() =>
    spawn(program, port, {
      env: { ...process.env, ...jack.env },
    }),
  );
  const delays: number[] = [];
  let [sentAt, on, pauses] = [NaN, false, 0];
  createInterface(listener.stdout).on('line', (line) => {
    if (line === 'pause') return void pauses++;
    if (sentAt > 0) delays.push(Number(line) - sentAt);
    sentAt = NaN;
  });
  await sleep(1000);
  const timer = setInterval(() => {
    on = !on;
    sentAt = on ? monotonicMs() : NaN;
    host.send(oscMessage('/P1/source/probe/mute', on ? 0 : 1));
  }, PROBE_MS);
  return () => {
    clearInterval(timer);
    listener.kill();
    report('pauses of a core, over 10 ms', `${pauses}`);
    return delays.sort((a, b) => a - b);
  };
}

function soakShow(sources: readonly object[]): string {
  const count = DOME_32.length + 1;
  const files = {
    'am_config.txt': `Configs {\nOutputs = 1-${count}\nMasterLevel = 0\n${values.configs.replaceAll(',', '\n')}\n}\nProjects {\n/P1 = P autoload\n}\n`,
    'Projects/P/P_config.txt': `Project {\noutput_channels = ${count}\n}\nPanner {\npatch = panner.3d.vbap\nlayout = rig.yaml\n}\n`,
  };
  return writeShow({
    speakers: DOME_32,
    files,
    sources: [...sources, { name: 'probe', signal: 'dc', gain: -12, mute: true, to: 'out 1' }],
  });
}

function spread(delays: readonly number[]): string {
  const at = (share: number): string =>
    `${delays[Math.floor(share * (delays.length - 1))].toFixed(1)} ms`;
  const late = delays.filter((delay) => delay > LATEST_MS).length;
  return `median ${at(0.5)}, 99% ${at(0.99)}, worst ${at(1)}; ${late} of ${delays.length} over ${LATEST_MS} ms`;
}

async function idle(jack: JackServer): Promise<number> {
  const host = await runHost(soakShow([]), jack.device, jack.env);
  const stopProbe = await startProbe(host, jack);
  const before = await host.status();
  await sleep(idleMinutes * 60_000);
  const [delays, after] = [stopProbe(), await host.status()];
  await host.stop();
  const underruns = after.underruns.device - before.underruns.device;
  report('underruns', `${underruns} at the device`);
  report('message to output', spread(delays));
  return underruns;
}

async function loaded(jack: JackServer, idleUnderruns: number): Promise<void> {
  const host = await runHost(
    soakShow(circling(SOURCES, false, { gain: -30 })),
    jack.device,
    jack.env,
  );
  const stopProbe = await startProbe(host, jack);
  const readings: HostStatus[] = [await host.status()];
  const stopPositions = streamPositions(host, SOURCES, 10_000);
  let swaps = 0;
  const swapper = setInterval(
    () => host.send(oscMessage('/P1/panner/patch', ...PATCHES[swaps++ % PATCHES.length])),
    SWAP_MS,
  );
  for (let i = 0; i < READINGS; i++) {
    await sleep((minutes * 60_000) / READINGS);
    readings.push(await host.status());
  }
  clearInterval(swapper);
  const [sent, delays] = [stopPositions(), stopProbe()];
  const [first, last] = [readings[0], await host.status()];
  await host.stop();

  const swapped = host.output().match(/now pans with/g)?.length ?? 0;
  report(
    'messages and swaps',
    `${sent} positions sent, ${last.messages.received} messages received, ${last.messages.dropped} dropped; ${swapped} of ${swaps} swaps`,
  );
  const [device, projects] = (['device', 'projects'] as const).map(
    (key) => last.underruns[key] - first.underruns[key],
  );
  const allowed = (idleUnderruns * minutes) / idleMinutes;
  report(
    'underruns',
    `${device} at the device, ${projects} blocks by the project`,
    `no more than idle`,
    device <= allowed && projects === 0,
  );
  const megabytes = readings
    .slice(1)
    .map(({ memory }) => Math.round((memory.host + memory.engine) / 2 ** 20));
  const [early, late] = [
    median(megabytes.slice(1, READINGS / 2)),
    median(megabytes.slice(READINGS / 2 + 1)),
  ];
  report(
    'memory of host and engine, in MB',
    readings
      .slice(1)
      .map(({ memory }) => `${memory.host >> 20}+${memory.engine >> 20}`)
      .join(' '),
    'flat',
    late <= early * 1.05,
  );
  report(
    'message to output',
    spread(delays),
    `at most ${LATEST_MS} ms`,
    Math.max(...delays) <= LATEST_MS,
  );
  report('faults', `${last.faults.length}`, 'none', last.faults.length === 0);
}

const jack = new JackServer({ outputs: DOME_32.length + 1, inputs: 0 });
try {
  await favoured(() => jack.start());
  console.log(`An idle stream, for ${idleMinutes} minutes`);
  const idleUnderruns = await idle(jack);
  console.log(
    `${SOURCES} sources on 32 outputs, 10,000 positions a second and a swap every 5 s, for ${minutes} minutes`,
  );
  await loaded(jack, idleUnderruns);
} finally {
  await jack.dispose();
}
