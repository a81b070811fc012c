// What a long show costs: the time until it is ready, its memory, and the CPU of cues that wait.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median, percent, report, seconds } from './measure.js';
import { runHost, usage } from './running-host.js';
import { RATE, writeShow } from './work.js';

const CUES = Number(process.env.PERIPHON_BENCH_CUES ?? 2000);
/** As many as are opened ahead of Go, so that the two shows differ only in cues that wait. */
const FEW = 3;
const MOST_READY = 3;
const MOST_MB = 400;
/** What two runs of one idle show differ by, as a share of a core. */
const NOISE = 0.01;
/** Time for the headers to be read, and for the editor to warm up. */
const SETTLE_MS = 8000;
const IDLE_MS = 10_000;
const GOS = 50;
/** Long enough to be streamed. The samples are a hole in the file, and take no room on the disk. */
const FILE_SECONDS = 30;

function writeStereoWav(file: string): void {
  const bytes = FILE_SECONDS * RATE * 4;
  const header = Buffer.alloc(44);
  header.write('RIFF....WAVEfmt ');
  header.writeUInt32LE(36 + bytes, 4);
  [16, 0x2_0001, RATE, RATE * 4, 0x10_0004].forEach((word, i) =>
    header.writeUInt32LE(word, 16 + 4 * i),
  );
  header.write('data', 36);
  header.writeUInt32LE(bytes, 40);
  fs.writeFileSync(file, header);
  fs.truncateSync(file, header.length + bytes);
}

/** Each cue fades a file of its own in, and the one before it out. */
function showOf(count: number): string {
  const ids = Array.from({ length: count }, (_, i) => i + 1);
  const cue = (id: number): string => `  - id: ${id}
    name: Cue ${id}
    notes: on line ${id}
    steps:
      - { file: sounds/s${id}.wav, gain: -6, azimuth: ${id % 180}, fade: 0.1 }
      - { stop: s${id - 1 || count}, fade: 0.1 }\n`;
  const files = { 'Projects/P/cues.yaml': `cues:\n${ids.map(cue).join('')}` };
  const show = writeShow({ speakers: 8, sources: [], files });
  const sounds = path.join(show, 'Projects/P/sounds');
  fs.mkdirSync(sounds);
  for (const id of ids) writeStereoWav(path.join(sounds, `s${id}.wav`));
  return show;
}

interface Figures {
  readonly ready: number;
  readonly readyCpu: number;
  readonly idle: number;
  readonly memory: number;
}

async function measureShow(show: string, gos: number): Promise<Figures> {
  const start = performance.now();
  const host = await runHost(show);
  try {
    const ready = (performance.now() - start) / 1000;
    const readyCpu = (await usage(host)).cpu;
    await sleep(SETTLE_MS);
    const before = await usage(host);
    await sleep(IDLE_MS);
    const idle = ((await usage(host)).cpu - before.cpu) / (IDLE_MS / 1000);
    for (let go = 0; go < gos; go++) await Promise.all([host.ask('/do go'), sleep(100)]);
    const fired = host.output().match(/player 1: cue/g)?.length;
    if (fired !== gos || /error/.test(host.output()))
      throw new Error(`the cues did not play:\n${host.output()}`);
    return { ready, readyCpu, idle, memory: (await usage(host)).memory };
  } finally {
    await host.stop();
  }
}

export async function measureCues(rounds: number): Promise<void> {
  console.log(
    `A show of ${CUES} cues and ${CUES} stereo files, beside one of ${FEW}, on the timer`,
  );
  const [longShow, shortShow] = [showOf(CUES), showOf(FEW)];
  const [long, short]: Figures[][] = [[], []];
  for (let round = 0; round < rounds; round++) {
    long.push(await measureShow(longShow, Math.min(GOS, CUES)));
    short.push(await measureShow(shortShow, FEW));
  }
  const both = (key: keyof Figures): number[] =>
    [long, short].map((runs) => median(runs.map((run) => run[key])));
  const beside = (key: keyof Figures, format: (value: number) => string): string =>
    both(key).map(format).join(', beside ');
  const [[ready], [memory], [idle, idleShort]] = [both('ready'), both('memory'), both('idle')];
  report('until it is ready', beside('ready', seconds), `${MOST_READY} s`, ready <= MOST_READY);
  report('the CPU time for that', beside('readyCpu', seconds));
  report(
    `most memory of host and engine, after ${GOS} Gos`,
    beside('memory', (megabytes) => `${megabytes.toFixed(0)} MB`),
    `under ${MOST_MB} MB`,
    memory < MOST_MB,
  );
  report(
    'share of a core while no cue plays',
    beside('idle', percent),
    `no more, within ${percent(NOISE)}`,
    idle <= idleShort + NOISE,
  );
}
