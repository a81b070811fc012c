// How long an edit among 1,000 cues takes to save, and for how long it holds up cues and messages.
import { setTimeout as sleep } from 'node:timers/promises';
import { median, report } from './measure.js';
import { oscMessage, runHost, type RunningHost } from './running-host.js';
import { holdsOf, WATCHER } from './soak-holds.js';
import { writeShow } from './work.js';

const CUES = 1000;
const MOST_SAVE_MS = 200;
const MOST_HOLD_MS = 2;
const ROUNDS = 3;

/** The CPU time of the whole host, which other work on the machine cannot stretch. */
const METER = `export default { name: 'meter', contract: 1, hooks(hooks, { messages }) {
  messages.route('/cpu', ({ sender }) => {
    const { user, system } = process.cpuUsage();
    sender.reply('/cpu', [(user + system) / 1000]);
  });
} };`;

function cueFile(): string {
  const ids = Array.from({ length: CUES }, (_, i) => i + 1);
  const step = (id: number, source: number): string =>
    `      - set: { Bus ${source} Level: -${id % 40}, Bus ${source} Azimuth: ${id % 180} }\n        fade: 1\n`;
  const cue = (id: number): string =>
    `  # Scene ${id}\n  - id: ${id}\n    name: Cue ${id}\n    steps:\n${[1, 2, 3].map((s) => step(id, s)).join('')}`;
  return `cues:\n${ids.map(cue).join('')}lists:\n  - id: 1\n    cues:\n${ids.map((id) => `      - ${id}\n`).join('')}`;
}

/** Those near the top of the file move the lines of every cue after them. */
const editsOf = (round: number): string[] => [
  `create cue ${round}.5 New`,
  `capture cue ${round + 10}`,
  `update cue ${round + 500}`,
  `duplicate cue ${round + 20}`,
  `delete cue ${round + 30}`,
];

async function timeEdit(host: RunningHost, edit: string): Promise<{ wall: number; cpu: number }> {
  const [cpu] = await host.ask('/cpu');
  const start = performance.now();
  const [answer] = await host.ask(`/do ${edit}`);
  const wall = performance.now() - start;
  if (!/^(created|stored [1-9]|copied|deleted)/.test(String(answer)))
    throw new Error(`${edit}: ${answer}`);
  return { wall, cpu: Number((await host.ask('/cpu'))[0]) - Number(cpu) };
}

export async function measureEdits(): Promise<void> {
  console.log(`Edits among ${CUES} cues, as the show plays`);
  const host = await runHost(
    writeShow({
      speakers: 8,
      sources: Array.from({ length: 8 }, () => ({ signal: 'noise', gain: -30 })),
      configs: 'Plugins = watcher.js\nPlugins = meter.js',
      files: { 'watcher.js': WATCHER, 'meter.js': METER, 'Projects/P/cues.yaml': cueFile() },
    }),
  );
  const times: { wall: number; cpu: number }[] = [];
  try {
    await sleep(3000);
    // The watcher keeps a core busy, so the rounds that it watches are not timed.
    for (let round = 1; round <= 2 * ROUNDS; round++) {
      const watch = (): unknown => round > ROUNDS && host.send(oscMessage('/watch'));
      host.send(oscMessage('/P1/source/4/gain', -round));
      for (const edit of editsOf(round)) {
        watch();
        await sleep(20);
        const time = await timeEdit(host, edit);
        watch();
        if (round <= ROUNDS) times.push(time);
        await sleep(200);
      }
    }
  } finally {
    await host.stop();
  }
  const holds = holdsOf(host);
  if (holds.length < times.length)
    throw new Error(`some edits were not watched:\n${host.output()}`);
  const held = holds.map(({ cpu }) => cpu);
  const [walls, cpus] = [times.map(({ wall }) => wall), times.map(({ cpu }) => cpu)];
  const figures = (values: number[], digits = 0): string =>
    `median ${median(values).toFixed(digits)} ms, worst ${Math.max(...values).toFixed(digits)} ms`;
  report(
    'from the order to its answer',
    figures(walls),
    `${MOST_SAVE_MS} ms`,
    Math.max(...walls) <= MOST_SAVE_MS,
  );
  report("the host's CPU time for that, on all threads", figures(cpus));
  report(
    'longest hold of cues and messages',
    figures(held, 1),
    `at most ${MOST_HOLD_MS} ms`,
    Math.max(...held) <= MOST_HOLD_MS,
  );
  report(
    '  leaving out garbage collections',
    figures(
      holds.map(({ work }) => work),
      1,
    ),
  );
}
