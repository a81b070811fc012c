// Live latency and dropouts beside a plain C client, on JACK's dummy driver, under messages and swaps.
import { spawn } from 'node:child_process';
import os from 'node:os';
import { parseArgs } from 'node:util';
import type { HostStatus } from 'periphon/sdk';
import { runChaos } from './chaos.js';
import { median, report, times } from './measure.js';
import { measureRestart } from './restart.js';
import type { RunningHost } from './running-host.js';
import { measureHolds } from './soak-holds.js';
import type { Probes, Timings } from './soak-probes.js';
import { whileChanging, withRig } from './soak-rig.js';

const READINGS = 10;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    minutes: { type: 'string' },
    seed: { type: 'string', default: '1' },
    idle: { type: 'string' },
    sources: { type: 'string', default: '128' },
    configs: { type: 'string', default: '' },
  },
});
const configs = values.configs.replaceAll(',', '\n');
const sources = Number(values.sources);
const minutes = (usual: number): number => Number(values.minutes ?? usual);

const quantile = (sorted: readonly number[], share: number): number =>
  sorted[Math.floor(share * (sorted.length - 1))];
const ms = (time: number): string =>
  Number.isFinite(time) ? `${time.toFixed(1)} ms` : 'too many probes went unheard';

function spread(delays: readonly number[]): string {
  const heard = delays.filter(Number.isFinite);
  if (heard.length === 0) return 'nothing was heard';
  const at = (share: number): string => ms(quantile(heard, share));
  return `median ${at(0.5)}, 99% ${at(0.99)}, worst ${at(1)}; ${heard.length} of ${delays.length} heard`;
}

interface Run extends Timings {
  /** The host's, at the device and in its project. */
  readonly dropouts: number;
}

/** Probes for so long, and prints what both clients did. */
async function compare(host: RunningHost, probes: Probes, length: number): Promise<Run> {
  const before = await host.status();
  const timings = await probes.time(length);
  const { underruns, device } = await host.status();
  const [late, blocks] = (['device', 'projects'] as const).map(
    (key) => underruns[key] - before.underruns[key],
  );
  const { dropout, xrun, pause } = timings.counts;
  report('message to output', spread(timings.host));
  report('  the C client', spread(timings.plain));
  report(
    'dropouts',
    `${late} at the device, ${blocks} by the project, at ${device.bufferSize} frames`,
  );
  report('  the C client', `${dropout}`);
  report('  the machine', `${xrun} xruns of the server, ${pause} pauses of a core over 10 ms`);
  return { ...timings, dropouts: late + blocks };
}

async function latency(): Promise<void> {
  console.log('JACK at a period of 128, with no swaps');
  await withRig({ driver: 'jack', period: 128, sources, configs }, async (host, probes) => {
    const steady = await compare(host, probes, Number(values.idle ?? minutes(2)));
    console.log('JACK at a period of 128, with a swap or a reload every 5 s');
    const run = await whileChanging(host, () => compare(host, probes, minutes(2)));
    const ratio = quantile(run.host, 0.5) / quantile(run.plain, 0.5);
    report("median, over the C client's", times(ratio), 'at most 2.4x', ratio <= 2.4);
    const later = quantile(run.input, 0.5);
    report('a live input, after the C client', ms(later), 'at most 6 ms', later <= 6);
    const added = quantile(run.host, 0.99) - quantile(steady.host, 0.99);
    report(
      'what swaps add to the 99th percentile',
      ms(added),
      'at most 3 ms',
      Number.isFinite(added) && added <= 3,
    );
  });
}

async function holds(): Promise<void> {
  console.log("The host's thread through swaps and reloads, every fifth being a reload");
  for (const count of [128, 1024]) await measureHolds(count);
}

function reportMemory(readings: readonly HostStatus['memory'][]): void {
  const totals = readings.map(({ host, engine }) => host + engine);
  const half = totals.length >> 1;
  report(
    'memory of host and engine, in MB',
    readings.map(({ host, engine }) => `${host >> 20}+${engine >> 20}`).join(' '),
    'flat',
    median(totals.slice(half + 1)) <= 1.05 * median(totals.slice(1, half)),
  );
}

async function dropouts(busyProcesses: number): Promise<void> {
  console.log(`JACK at a period of 256, with swaps, beside ${busyProcesses} busy processes`);
  await withRig({ driver: 'jack', period: 256, sources, configs }, async (host, probes) => {
    // Each ends itself if the soak is killed.
    const spin = `while (process.ppid === ${process.pid});`;
    // Like any other program, each has a session of its own and no favour.
    const busy = Array.from({ length: busyProcesses }, () =>
      spawn(process.execPath, ['-e', spin], { detached: true }),
    );
    for (const { pid } of busy) os.setPriority(pid ?? 0, Math.max(os.getPriority(), 0));
    const readings: HostStatus['memory'][] = [];
    const timer = setInterval(
      () => void host.status().then(({ memory }) => readings.push(memory)),
      (minutes(10) * 60_000) / READINGS,
    );
    const run = await whileChanging(host, () => compare(host, probes, minutes(10))).finally(() => {
      clearInterval(timer);
      for (const child of busy) child.kill();
    });
    const ratio = run.dropouts / Math.max(run.counts.dropout, 1);
    report("dropouts, over the C client's", times(ratio), 'under 10x', ratio < 10);
    reportMemory(readings);
  });
}

async function naudiodon(): Promise<void> {
  console.log("naudiodon, through ALSA's plugin into JACK at a period of 256, with swaps");
  await withRig({ driver: 'naudiodon', period: 256, sources, configs }, async (host, probes) => {
    const run = await whileChanging(host, () => compare(host, probes, minutes(2)));
    const middle = quantile(run.host, 0.5);
    report('median', ms(middle), 'at most 30 ms', middle <= 30);
  });
}

const PARTS = new Map([
  ['latency', latency],
  ['holds', holds],
  ['dropouts', () => dropouts(0)],
  ['busy', () => dropouts(2)],
  ['naudiodon', naudiodon],
  ['restart', measureRestart],
  ['chaos', () => runChaos(Number(values.seed), minutes(3))],
]);

const lengths = [minutes(1), Number(values.idle ?? 1), Number(values.seed), sources];
if (positionals.some((name) => !PARTS.has(name)) || !lengths.every((length) => length > 0)) {
  const parts = [...PARTS.keys()].join(' ');
  console.error(
    `Usage: npm run soak -- [${parts}] [--minutes N] [--idle N] [--sources N] [--seed N] [--configs "A = 1,B = 2"]`,
  );
  process.exit(2);
}
for (const [name, part] of PARTS)
  if (positionals.length === 0 || positionals.includes(name)) await part();
