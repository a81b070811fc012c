// How long a swap or a reload keeps the host's thread from reading messages.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median, report } from './measure.js';
import { oscMessage, runHost, streamPositions, type RunningHost } from './running-host.js';
import { change, changesDone, isReload, soakShow } from './soak-rig.js';

const MOST_MS = 2;
const CHANGES = 15;
const WARM_UP_MS = 2000;
/** For comparison, since messages alone cause collections too. */
const UNCHANGED_MS = 5000;

/** The longest that the thread went without handling a message or turning its event loop. */
interface Hold {
  /** By the thread's own CPU clock, which other programs cannot stretch. */
  readonly cpu: number;
  /** Likewise, of the stretches with no garbage collection in them. */
  readonly work: number;
  readonly wall: number;
}

/** A plugin that logs a `Hold` for the time between two `/watch` messages. */
export const WATCHER = `import koffi from '${import.meta.resolve('koffi')}';
const read = koffi.load(null).func('int clock_gettime(int, void *)');
const [THREAD_CLOCK, time] = [3, new Int32Array(new ArrayBuffer(16))];
const cpuMs = () => (read(THREAD_CLOCK, time), time[0] * 1e3 + time[2] / 1e6);
export default { name: 'watcher', contract: 1, hooks(hooks, host) {
  let cpu, at, idle, wall, stretches, watching = false;
  const collections = [];
  new PerformanceObserver((list) => collections.push(...list.getEntries().map((one) => one.startTime)))
    .observe({ type: 'gc' });
  const mark = () => {
    const [cpuNow, now, idleNow] = [cpuMs(), performance.now(), performance.nodeTiming.idleTime];
    if (cpuNow - cpu > 0.5) stretches.push({ from: at, to: now, cpu: cpuNow - cpu });
    wall = Math.max(wall, now - at - (idleNow - idle) || 0);
    cpu = cpuNow, at = now, idle = idleNow;
  };
  const turn = () => watching && (mark(), setImmediate(turn).unref());
  const tell = () => {
    const longest = (some) => Math.max(0.5, ...some.map((one) => one.cpu));
    const plain = stretches.filter(({ from, to }) => !collections.some((t) => t >= from && t <= to));
    host.log.info('hold ' + JSON.stringify({ cpu: longest(stretches), work: longest(plain), wall }));
  };
  hooks.message.tap(({ address }) => {
    if (watching) mark();
    if (address !== '/watch') return false;
    watching = !watching;
    if (watching) (cpu = at = NaN), (wall = 0), (stretches = []), turn();
    else setTimeout(tell, 20);
    return true;
  });
} };`;

/** What `WATCHER` has logged. */
export function holdsOf(host: RunningHost): Hold[] {
  return [...host.output().matchAll(/hold (\{.*\})/g)].map(([, json]) => JSON.parse(json) as Hold);
}

/** The first reload finds nothing changed, the second a new level, and the third one more source. */
function edit(show: string, reloads: number): void {
  const file = path.join(show, 'Projects/P/project.yaml');
  const { sources } = JSON.parse(fs.readFileSync(file, 'utf8')) as { sources: object[] };
  if (reloads === 1) sources[0] = { ...sources[0], gain: -40 };
  if (reloads === 2) sources.push({ name: 'another', signal: 'noise', gain: -40 });
  fs.writeFileSync(file, JSON.stringify({ sources }));
}

async function watch(host: RunningHost, work: () => Promise<void>): Promise<void> {
  host.send(oscMessage('/watch'));
  await sleep(20);
  await work();
  host.send(oscMessage('/watch'));
  await sleep(100);
}

async function makeChange(host: RunningHost, nth: number): Promise<void> {
  host.send(change(nth));
  for (let waited = 0; changesDone(host) <= nth; waited += 20) {
    if (waited > 30_000) throw new Error(`a change never finished:\n${host.output()}`);
    await sleep(20);
  }
  // Until the old chain has been retired, and the state saved.
  await sleep(400);
}

export async function measureHolds(sources: number): Promise<void> {
  const show = soakShow(sources, 'Plugins = watcher.js', false, { 'watcher.js': WATCHER });
  const host = await runHost(show);
  const stopMessages = streamPositions(host, sources, 10_000);
  try {
    await sleep(WARM_UP_MS);
    for (let nth = 0, reloads = 0; nth < CHANGES; nth++) {
      if (isReload(nth)) edit(show, reloads++);
      await watch(host, () => makeChange(host, nth));
    }
    await watch(host, () => sleep(UNCHANGED_MS));
  } finally {
    stopMessages();
    await host.stop();
  }
  const holds = holdsOf(host);
  const unchanged = holds.pop();
  const list = (key: keyof Hold): string => {
    const times = holds.map((hold) => hold[key]);
    return `${times.map((ms) => ms.toFixed(1)).join(' ')} ms, median ${median(times).toFixed(1)}`;
  };
  report(
    `longest hold in each, at ${sources} sources`,
    list('cpu'),
    `at most ${MOST_MS} ms`,
    holds.length === CHANGES && holds.every(({ cpu }) => cpu <= MOST_MS),
  );
  report('  leaving out garbage collections', list('work'));
  report('  by the wall clock', list('wall'));
  report(`  in ${UNCHANGED_MS / 1000} s with no change`, `${unchanged?.cpu.toFixed(1)} ms`);
}
