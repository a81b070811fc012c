// The show that the soak plays, and the load that it plays under.
import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { JackServer } from './jack-server.js';
import { report } from './measure.js';
import { oscMessage, runHost, streamPositions, type RunningHost } from './running-host.js';
import { favoured, startProbes, type Probes } from './soak-probes.js';
import { circling, DOME_32, writeShow } from './work.js';

const PATCHES = [['panner.ambisonic', 3], ['panner.panaz'], ['panner.dbap'], ['panner.3d.vbap']];
const SWAP_MS = 5000;
/** The message path is compiled while it runs. */
const WARM_UP_MS = 3000;

export interface RigPlan {
  readonly driver: 'jack' | 'naudiodon';
  readonly period: number;
  readonly sources: number;
  /** More lines for the Configs section. */
  readonly configs: string;
}

/** Beside the dome it has an output for the probe, and with `live`, one for an input. */
export function soakShow(sources: number, configs: string, live = false, more = {}): string {
  const count = DOME_32.length + (live ? 2 : 1);
  const files = {
    'am_config.txt': `Configs {\nOutputs = 1-${count}\nInputs = ${Number(live)}\nMasterLevel = 0\n${configs}\n}\nProjects {\n/P1 = P autoload\n}\n`,
    'Projects/P/P_config.txt': `Project {\noutput_channels = ${DOME_32.length + 1}-${count}\n}\nPanner {\npatch = panner.3d.vbap\nlayout = rig.yaml\n}\n`,
    ...more,
  };
  return writeShow({
    speakers: DOME_32,
    files,
    sources: [
      ...circling(sources, false, { gain: -30 }),
      { name: 'probe', signal: 'dc', gain: -12, mute: true, to: 'out 1' },
      ...(live ? [{ name: 'microphone', input: 1, to: 'out 2' }] : []),
    ],
  });
}

export const isReload = (nth: number): boolean => nth % (PATCHES.length + 1) === PATCHES.length;

/** The nth change of a run: a swap to each panner in turn, then a reload. */
export function change(nth: number): Buffer {
  if (isReload(nth)) return oscMessage('/AM/Reload');
  return oscMessage('/P1/panner/patch', ...PATCHES[nth % (PATCHES.length + 1)]);
}

export const changesDone = (host: RunningHost): number =>
  host.output().match(/now pans with|reloaded the show/g)?.length ?? 0;

/** Does `work` while the show is changed every 5 s. */
export async function whileChanging<T>(host: RunningHost, work: () => Promise<T>): Promise<T> {
  const before = changesDone(host);
  let asked = 0;
  const timer = setInterval(() => host.send(change(asked++)), SWAP_MS);
  const result = await work().finally(() => clearInterval(timer));
  await sleep(1000);
  report('swaps and reloads', `${changesDone(host) - before} of ${asked}`);
  return result;
}

/** Does `work` while the sources play into a server of their own, moved 10,000 times a second. */
export async function withRig(
  { driver, period, sources, configs }: RigPlan,
  work: (host: RunningHost, probes: Probes) => Promise<void>,
): Promise<void> {
  const live = driver === 'jack';
  const outputs = DOME_32.length + (live ? 2 : 1);
  const jack = new JackServer({ outputs, inputs: Number(live), period, realTime: live });
  const undo: (() => unknown)[] = [() => jack.dispose()];
  try {
    await favoured(() => jack.start());
    const show = soakShow(sources, configs, live);
    const host = await runHost(show, live ? 'jack' : jack.device, jack.env);
    undo.push(() => host.stop());
    const [gate, thru] = (await jack.outputPorts()).slice(DOME_32.length);
    const probes = await startProbes(host, jack, { gate, thru });
    undo.push(() => probes.stop(), streamPositions(host, sources, 10_000));
    await sleep(WARM_UP_MS);
    await work(host, probes);
    const { latency, inputLatency, messages, faults } = await host.status();
    const fromInput = inputLatency ? `, ${inputLatency.toFixed(1)} ms from an input` : '';
    const refused = host.output().includes('real-time scheduling was refused');
    report(
      'latency in the status',
      `${latency.toFixed(1)} ms${fromInput}${refused ? ', not in real time' : ''}`,
    );
    report('messages', `${messages.received} received, ${messages.dropped} dropped`);
    report("the machine's load average", os.loadavg()[0].toFixed(1));
    report('faults', `${faults.length}`, 'none', faults.length === 0);
  } finally {
    for (const step of undo.reverse()) await step();
  }
}
