import { setTimeout as sleep } from 'node:timers/promises';
import { percent, report, seconds } from './measure.js';
import { oscMessage, runHost, streamPositions } from './running-host.js';
import { circling, DOME_32, RATE, writeShow } from './work.js';

const WARM_UP_MS = 15_000;
const WINDOW_MS = 30_000;

/** It runs in the project's thread, so it sees that thread's heap. */
const PROBE = `import v8 from 'node:v8';
export default function ({ on, log }) {
  const profiler = new v8.GCProfiler();
  let used;
  on('/from', () => {
    profiler.start();
    used = v8.getHeapStatistics().used_heap_size;
  });
  on('/to', () => {
    const grown = v8.getHeapStatistics().used_heap_size - used;
    log.info('collections ' + profiler.stop().statistics.length + ' grown ' + grown);
  });
}`;

export async function measureLive(): Promise<void> {
  console.log(
    'Live on the timer clock: VBAP, 256 moving sources, 128 of them by 10,000 messages a second',
  );
  const host = await runHost(
    writeShow({
      speakers: DOME_32,
      sources: circling(256),
      files: { 'Projects/P/project.js': PROBE },
    }),
  );
  const stop = streamPositions(host, 128, 10_000);
  await sleep(WARM_UP_MS);
  host.send(oscMessage('/P1/from'));
  await sleep(WINDOW_MS);
  host.send(oscMessage('/P1/to'));
  stop();
  const { blockTime, load, enginePid } = await host.status();
  const killed = performance.now();
  if (enginePid) process.kill(enginePid, 'SIGKILL');
  while (!host.output().includes('is playing again') && performance.now() - killed < WINDOW_MS)
    await sleep(5);
  const outage = (performance.now() - killed) / 1000;
  await host.stop();
  const block = ((1e6 * 64) / RATE).toFixed(0);
  report(
    `block time, of the ${block} µs that a block lasts`,
    `median ${blockTime.median} µs, 99.9% ${blockTime.p999} µs, worst ${blockTime.worst} µs`,
  );
  report('load', percent(load));
  report('from killing the engine to playing again', seconds(outage), 'within 2 s', outage < 2);
  const [, collections, grown] = /collections (\d+) grown (-?\d+)/.exec(host.output()) ?? [];
  report(
    `collections on the project's thread in ${WINDOW_MS / 1000} s`,
    `${collections}, heap grew ${grown} bytes`,
    'none',
    collections === '0',
  );
}
