// How soon a Go is heard that comes by MIDI, beside one that comes by OSC.
import fs from 'node:fs';
import path from 'node:path';
import { BLOCK_FRAMES } from 'periphon/sdk';
import { JackServer } from './jack-server.js';
import { median, report } from './measure.js';
import { PORT_OFFSET, runHost } from './running-host.js';
import { compiled } from './soak-probes.js';
import { RATE, writeShow } from './work.js';

const GOS = Number(process.env.PERIPHON_BENCH_GOS ?? 50);
const PERIOD = 256;
/** The message path is compiled while it runs. */
const WARM_UP = 5;

const STEPS = {
  'a file': '{ file: pulse.wav }',
  'a level': '{ change: gate, mute: false }, { change: gate, mute: true, wait: 0.05 }',
};

/** 20 ms at half of full scale. */
function pulseWav(): Buffer {
  const samples = Buffer.from(new Int16Array(RATE / 50).fill(0x4000).buffer);
  const header = Buffer.alloc(44);
  header.write('RIFF....WAVEfmt ');
  header.writeUInt32LE(36 + samples.length, 4);
  [16, 0x1_0001, RATE, RATE * 2, 0x10_0002].forEach((word, i) =>
    header.writeUInt32LE(word, 16 + 4 * i),
  );
  header.write('data', 36);
  header.writeUInt32LE(samples.length, 40);
  return Buffer.concat([header, samples]);
}

function showOf(steps: string): string {
  const cues = `cues: [{ id: 1, steps: [${steps}] }]
lists: [{ id: 1, loop: true, cues: [1] }]
controls: [{ midi: note 1 60, press: go }]`;
  const show = writeShow({
    speakers: 4,
    sources: [{ name: 'gate', signal: 'dc', gain: -12, mute: true, to: 'out 1' }],
    files: { 'Projects/P/cues.yaml': cues },
  });
  fs.writeFileSync(path.join(show, 'Projects/P/pulse.wav'), pulseWav());
  return show;
}

export async function measureGo(): Promise<void> {
  console.log(
    `From a Go's arrival until its sound leaves, through JACK at ${PERIOD} frames: the median of ${GOS}`,
  );
  const button = compiled('go-button');
  const jack = new JackServer({ outputs: 4, period: PERIOD, realTime: true });
  try {
    await jack.start();
    for (const [what, steps] of Object.entries(STEPS)) {
      const host = await runHost(showOf(steps), 'jack', jack.env);
      const presses = 2 * (WARM_UP + GOS);
      const printed = await jack
        .run(button, [`${15003 + PORT_OFFSET}`, `${presses}`], presses / 4)
        .finally(() => host.stop());
      const [midi, osc] = ['midi', 'osc'].map((way) => {
        const frames = [...printed.matchAll(new RegExp(`^${way} (\\d+)`, 'gm'))].map(([, n]) =>
          Number(n),
        );
        if (frames.length < presses / 2)
          report(
            `${what}, ${way} Gos lost to dropouts`,
            `${presses / 2 - frames.length}`,
            'none',
            false,
          );
        return median(frames.slice(WARM_UP));
      });
      const ms = (frames: number): string => `${((1000 * frames) / RATE).toFixed(2)} ms`;
      report(
        `${what}, by MIDI`,
        `${ms(midi)}, beside ${ms(osc)} by OSC`,
        'no later, to the block',
        midi - osc < BLOCK_FRAMES,
      );
    }
  } finally {
    await jack.dispose();
  }
}
