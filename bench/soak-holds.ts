// How long a swap or a reload keeps the host's thread from reading messages.
import { setTimeout as sleep } from 'node:timers/promises';
import { report } from './measure.js';
import { oscMessage, runHost } from './running-host.js';
import { change, changesDone, soakShow } from './soak-rig.js';

const MOST_MS = 2;
const CHANGES = 10;

/** Times each turn of the host's event loop by the thread's CPU clock, which other work cannot stretch. */
const WATCHER = `import koffi from '${import.meta.resolve('koffi')}';
const read = koffi.load(null).func('int clock_gettime(int, void *)');
const [THREAD_CLOCK, time] = [3, new Int32Array(new ArrayBuffer(16))];
const cpuMs = () => (read(THREAD_CLOCK, time), time[0] * 1e3 + time[2] / 1e6);
export default { name: 'watcher', contract: 1, hooks(hooks, host) {
  let last, longest, watching = false;
  const turn = () => {
    const now = cpuMs();
    longest = Math.max(longest, now - last);
    last = now;
    if (watching) setImmediate(turn);
    else host.log.info('longest turn ' + longest);
  };
  hooks.message.tap(({ address }) => {
    if (address !== '/watch') return false;
    watching = !watching;
    if (watching) [last, longest] = [cpuMs(), 0], setImmediate(turn);
    return true;
  });
} };`;

export async function measureHolds(sources: number): Promise<void> {
  const host = await runHost(
    soakShow(sources, 'Plugins = watcher.js', false, { 'watcher.js': WATCHER }),
  );
  try {
    for (let nth = 0; nth < CHANGES; nth++) {
      host.send(oscMessage('/watch'));
      await sleep(20);
      host.send(change(nth));
      for (let waited = 0; changesDone(host) <= nth; waited += 20) {
        if (waited > 30_000) throw new Error(`a change never finished:\n${host.output()}`);
        await sleep(20);
      }
      // Until the old chain has been retired.
      await sleep(300);
      host.send(oscMessage('/watch'));
      await sleep(100);
    }
  } finally {
    await host.stop();
  }
  const holds = [...host.output().matchAll(/longest turn (\S+)/g)].map(([, ms]) => Number(ms));
  report(
    `longest hold in each, at ${sources} sources`,
    `${holds.map((ms) => ms.toFixed(1)).join(' ')} ms`,
    `at most ${MOST_MS} ms`,
    holds.length === CHANGES && Math.max(...holds) <= MOST_MS,
  );
}
