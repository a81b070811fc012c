import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { JackServer } from './jack-server.js';
import { CLI, median, report } from './measure.js';
import { PORT_OFFSET, runHost } from './running-host.js';
import { writeShow } from './work.js';

/** Code that runs thirty times a second takes this long to be compiled. */
const WARM_UP_MS = 20_000;
const WINDOW_MS = 15_000;

function showWith(timecode: string): string {
  const show = writeShow({
    speakers: 2,
    patch: 'panner.panaz',
    sources: [],
    configs: 'Inputs = 1',
  });
  if (timecode) fs.appendFileSync(path.join(show, 'am_config.txt'), `Timecode {\n${timecode}\n}\n`);
  return show;
}

/** Seconds of CPU over every thread of some processes. `stat` counts in ticks, which is too coarse. */
function cpuOf(pids: readonly (number | undefined)[]): number {
  const threads = pids.flatMap((pid) =>
    fs.readdirSync(`/proc/${pid}/task`).map((id) => `/proc/${pid}/task/${id}/schedstat`),
  );
  return threads.reduce((sum, file) => sum + parseInt(fs.readFileSync(file, 'utf8')) / 1e9, 0);
}

/** The share of a core that a host and its engine take, with LTC at their input. */
async function shareOf(jack: JackServer, timecode: string): Promise<number> {
  const host = await runHost(showWith(timecode), 'jack', jack.env);
  try {
    const [input] = await jack.ports(/^periphon-\d+:in_1$/);
    await jack.connect('periphon:out_2', input);
    await sleep(WARM_UP_MS);
    const pids = [host.pid, (await host.status()).enginePid];
    const [before, start] = [cpuOf(pids), performance.now()];
    await sleep(WINDOW_MS);
    const share = (1000 * (cpuOf(pids) - before)) / (performance.now() - start);
    if (timecode && !host.output().includes('time code: locked'))
      throw new Error('it never locked');
    return share;
  } finally {
    await host.stop();
  }
}

export async function measureTimecode(rounds: number): Promise<void> {
  console.log('Reading LTC at 30 frames a second from a second host, through JACK');
  const jack = new JackServer({ outputs: 2, inputs: 1, period: 1024, synchronous: true });
  try {
    await jack.start();
    const sender = showWith('Output = 2\nRate = 30\nAutostart = true');
    const flags = ['--device', 'jack', '--port-offset', `${PORT_OFFSET + 200}`];
    jack.launch(process.execPath, [CLI, 'run', sender, ...flags]);
    await jack.ports(/^periphon:out_2$/);
    const [idle, reading]: number[][] = [[], []];
    for (let round = 0; round < rounds; round++) {
      idle.push(await shareOf(jack, ''));
      reading.push(await shareOf(jack, 'Input = 1'));
    }
    const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;
    const added = median(reading) - median(idle);
    report('the host and its engine, not reading', percent(median(idle)));
    report('the added share of a core', percent(added), 'under 1%', added < 0.01);
  } finally {
    await jack.dispose();
  }
}
