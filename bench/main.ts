import fs from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { percent, report } from './measure.js';

const PARTS: Record<string, (rounds: number) => Promise<void>> = {
  peers: async (rounds) => (await import('./peers.js')).racePeers(rounds),
  delay: async (rounds) => (await import('./delay.js')).raceDelayPanning(rounds),
  scaling: async (rounds) => (await import('./scaling.js')).measureScaling(rounds),
  features: async (rounds) => (await import('./scaling.js')).measureFeatures(rounds),
  processors: async (rounds) => (await import('./processors.js')).measureProcessors(rounds),
  desk: async (rounds) => (await import('./desk.js')).measureDesk(rounds),
  live: async () => (await import('./live.js')).measureLive(),
  files: async () => (await import('./files.js')).measureFiles(),
  edits: async () => (await import('./edits.js')).measureEdits(),
  editing: async () => (await import('./editing.js')).measureEditing(),
  cues: async (rounds) => (await import('./cues.js')).measureCues(rounds),
  timecode: async (rounds) => (await import('./timecode.js')).measureTimecode(rounds),
  go: async () => (await import('./go.js')).measureGo(),
  async console() {
    console.log('The console, with 256 moving sources and 2,000 cues');
    const { framesPerSecond, framesPerSecondAtWork, hostCpuShare } = await (
      await import('./console.js')
    ).measureConsole();
    report('frames a second', framesPerSecond.toFixed(1), '30', framesPerSecond >= 30);
    report(
      'with the list scrolling and Go pressed',
      framesPerSecondAtWork.toFixed(1),
      '60',
      Math.round(framesPerSecondAtWork) >= 60,
    );
    report(
      "the host's added share of a core",
      percent(hostCpuShare),
      'under 5%',
      hostCpuShare < 0.05,
    );
  },
};

const { values, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '3' } },
  allowPositionals: true,
});
const rounds = Number(values.rounds);
if (!(rounds >= 1) || positionals.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(`Usage: npm run bench -- [${Object.keys(PARTS).join('] [')}] [--rounds N]`);
  process.exit(2);
}
if (!fs.existsSync('/usr/bin/time')) {
  console.error("The benchmark needs GNU time at /usr/bin/time: Debian's package `time`.");
  process.exit(2);
}

console.log(
  `${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}. Times are whole-process CPU, the median of ${rounds}.\n`,
);
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  await PARTS[name](rounds).catch((error: unknown) => {
    console.error(
      `  ${name} could not be measured: ${error instanceof Error ? error.message : String(error)}`,
    );
    process.exitCode = 1;
  });
}
