// How long a show is silent when its engine is killed.
import { setTimeout as sleep } from 'node:timers/promises';
import { median, report, seconds } from './measure.js';
import { runHost, type RunningHost } from './running-host.js';
import { soakShow } from './soak-rig.js';
import { DOME_32 } from './work.js';

const SOURCES = 128;
const KILLS = 9;
/** An engine that dies sooner than half a second after its start is replaced only after a pause. */
const REST_MS = 1500;
const LIMIT_MS = 20_000;
/** The probe plays at -12 dB, so it has all but faded in. */
const HEARD = -13;

/** The meter has no reading while there is no engine, and is up to 33 ms old while there is. */
async function untilHeard(host: RunningHost, heard: boolean): Promise<void> {
  const meter = async (): Promise<number> =>
    Number((await host.ask(`/AM/Get output/${DOME_32.length + 1}/meter`))[1]);
  for (const end = performance.now() + LIMIT_MS; (await meter()) > HEARD !== heard; await sleep(10))
    if (performance.now() > end) throw new Error(`the sound never came back:\n${host.output()}`);
}

export async function measureRestart(): Promise<void> {
  console.log(`From a kill of the engine until ${SOURCES} sources are heard again, on the timer`);
  const host = await runHost(soakShow(SOURCES, ''));
  const times: number[] = [];
  try {
    await host.ask('/P1/source/probe/mute 0\n/AM/Status');
    while (times.length < KILLS) {
      await sleep(REST_MS);
      const { enginePid, latency } = await host.status();
      if (enginePid === undefined) throw new Error(`there is no engine:\n${host.output()}`);
      const killed = performance.now();
      process.kill(enginePid, 'SIGKILL');
      await untilHeard(host, false);
      await untilHeard(host, true);
      times.push((performance.now() - killed + latency) / 1000);
    }
  } finally {
    await host.stop();
  }
  report(`median of ${KILLS}`, seconds(median(times)), 'under 0.5 s', median(times) < 0.5);
  report('worst', seconds(Math.max(...times)));
}
