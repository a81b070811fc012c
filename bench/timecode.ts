import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { JackServer } from './jack-server.js';
import { CLI, median, report } from './measure.js';
import { oscMessage, PORT_OFFSET, runHost } from './running-host.js';
import { writeShow } from './work.js';

/** Code that runs thirty times a second takes this long to be compiled. */
const WARM_UP_MS = 20_000;
/** The two states take short turns in one host, so that a slow spell of the machine hits both. */
const SETTLE_MS = 1500;
const WINDOW_MS = 3000;
const TURNS_A_ROUND = 4;

const PLAN = { speakers: 2, patch: 'panner.panaz', sources: [], configs: 'Inputs = 1' };

/** Returns what gives the show another `Timecode` section. */
function timecodeOf(show: string): (lines: string) => void {
  const file = path.join(show, 'am_config.txt');
  const rest = fs.readFileSync(file, 'utf8');
  return (lines) => fs.writeFileSync(file, `${rest}Timecode {\n${lines}\n}\n`);
}

/** Seconds of CPU over every thread of some processes. `stat` counts in ticks, which is too coarse. */
function cpuOf(pids: readonly (number | undefined)[]): number {
  const threads = pids.flatMap((pid) =>
    fs.readdirSync(`/proc/${pid}/task`).map((id) => `/proc/${pid}/task/${id}/schedstat`),
  );
  return threads.reduce((sum, file) => sum + parseInt(fs.readFileSync(file, 'utf8')) / 1e9, 0);
}

async function shareOf(pids: readonly (number | undefined)[]): Promise<number> {
  const [before, start] = [cpuOf(pids), performance.now()];
  await sleep(WINDOW_MS);
  return (1000 * (cpuOf(pids) - before)) / (performance.now() - start);
}

async function measureReader(jack: JackServer, turns: number): Promise<void> {
  const show = writeShow(PLAN);
  const configure = timecodeOf(show);
  const host = await runHost(show, 'jack', jack.env);
  try {
    const [input] = await jack.ports(/^periphon-\d+:in_1$/);
    await jack.connect('periphon:out_2', input);
    const pids = [host.pid, (await host.status()).enginePid];
    const shareWith = async (lines: string, settle = SETTLE_MS): Promise<number> => {
      configure(lines);
      host.send(oscMessage('/AM/Reload'));
      await sleep(settle);
      const share = await shareOf(pids);
      const isLocked = (await host.status()).lines?.some(({ text }) => text.includes('locked'));
      if (Boolean(isLocked) !== lines.includes('Input')) throw new Error(host.output());
      return share;
    };
    await shareWith('Input = 1', WARM_UP_MS);
    const [idle, added]: number[][] = [[], []];
    for (let turn = 0; turn < turns; turn++) {
      idle.push(await shareWith('Freewheel = 0'));
      added.push((await shareWith('Input = 1')) - idle[turn]);
    }
    const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;
    report('the host and its engine, not reading', percent(median(idle)));
    report('the added share of a core', percent(median(added)), 'under 1%', median(added) < 0.01);
  } finally {
    await host.stop();
  }
}

export async function measureTimecode(rounds: number): Promise<void> {
  console.log('Reading LTC at 30 frames a second from a second host, through JACK');
  const jack = new JackServer({ outputs: 2, inputs: 1, period: 1024, synchronous: true });
  try {
    await jack.start();
    const sender = writeShow(PLAN);
    timecodeOf(sender)('Output = 2\nRate = 30\nAutostart = true');
    const flags = ['--device', 'jack', '--port-offset', `${PORT_OFFSET + 200}`];
    jack.launch(process.execPath, [CLI, 'run', sender, ...flags]);
    await jack.ports(/^periphon:out_2$/);
    await measureReader(jack, TURNS_A_ROUND * rounds);
  } finally {
    await jack.dispose();
  }
}
