import fs from 'node:fs';
import path from 'node:path';
import { BLOCK_FRAMES, Convolver } from 'periphon/sdk';
import { alternate, median, percent, report, SCRATCH, times } from './measure.js';
import { circling, RATE, renderJob, type RenderPlan } from './work.js';

const SECONDS = 30;
const SPEAKERS = 32;
const RESPONSE_FRAMES = 3 * RATE;

const decayingNoise = (i: number): number =>
  (Math.random() - 0.5) * 0.01 * 1000 ** (-i / RESPONSE_FRAMES);

/** A float WAV file with a different room response on each channel. */
function writeResponse(): string {
  const samples = new Float32Array(SPEAKERS * RESPONSE_FRAMES).map((_, i) =>
    decayingNoise(i / SPEAKERS),
  );
  const header = Buffer.from('RIFF....WAVEfmt '.padEnd(36, '.') + 'data....');
  const format = [16, 3 + (SPEAKERS << 16), RATE, 4 * SPEAKERS * RATE, 4 * SPEAKERS + (32 << 16)];
  format.forEach((value, i) => header.writeUInt32LE(value, 16 + 4 * i));
  header.writeUInt32LE(36 + samples.byteLength, 4);
  header.writeUInt32LE(samples.byteLength, 40);
  const file = path.join(SCRATCH, 'room.wav');
  fs.writeFileSync(file, Buffer.concat([header, Buffer.from(samples.buffer)]));
  return file;
}

/** The usual time of the dearest block in the convolver's longest cycle, over the mean of all. */
function unevenness(): number {
  const CYCLE = 4096 / BLOCK_FRAMES;
  const channels = Array.from({ length: SPEAKERS }, (_, c) => c);
  const convolver = new Convolver({
    responses: channels.map(() =>
      new Float32Array(RESPONSE_FRAMES).map((_, i) => decayingNoise(i)),
    ),
    routes: channels.map((c) => ({ input: c, output: c, response: c })),
  });
  const [inputs, outputs] = [1, 0].map((x) =>
    channels.map(() => new Float32Array(BLOCK_FRAMES).fill(x)),
  );
  const taken = Array.from({ length: CYCLE }, (): number[] => []);
  for (let block = 0; block < 100 * CYCLE; block++) {
    const start = performance.now();
    convolver.process(inputs, outputs, BLOCK_FRAMES);
    taken[block % CYCLE].push(performance.now() - start);
  }
  const usual = taken.map(median);
  return (Math.max(...usual) * CYCLE) / usual.reduce((a, b) => a + b);
}

type Show = (signal: string, inserts: string[]) => Pick<RenderPlan, 'sources' | 'files'>;

/** Each circles, and flies between 5 and 105 m at 20 m/s. */
const onSources: Show = (signal, inserts) => ({
  sources: circling(128, true, {
    signal,
    inserts,
    gain: -20,
    distance: { lfo: 'triangle', hz: 0.1, min: 5, max: 105 },
  }),
});

const onMix: Show = (signal, inserts) => ({
  sources: [],
  files: {
    'Projects/P/project.yaml': JSON.stringify({
      sources: [{ signal, to: 'none', sends: { hall: -12 } }],
      mixes: [{ name: 'hall', inserts }],
    }),
  },
});

export function measureProcessors(rounds: number): void {
  console.log('The share of a core that an insert adds: fed, then falling silent');
  const rows: [what: string, show: Show, patch: string, limit?: number][] = [
    ['compressor on 128 sources', onSources, 'compressor'],
    ['acoustics on 128 moving sources', onSources, 'acoustics', 0.15],
    ['reverb on 32 speakers', onMix, 'reverb hall', 0.1],
    ['convolve, 3 s on 32 speakers', onMix, `convolve "${writeResponse()}"`],
  ];
  for (const [what, show, patch, limit] of rows) {
    const plans = [show('noise', []), show('noise', [patch]), show('impulse', [patch])];
    const jobs = plans.map((plan) =>
      renderJob({ ...plan, speakers: SPEAKERS, duration: SECONDS, discard: true }),
    );
    const [bare, ...costs] = alternate(jobs, rounds);
    const [fed, silent] = costs.map(({ cpu }) => (cpu - bare.cpu) / SECONDS);
    const target = `${limit ? `under ${100 * limit}%, ` : ''}no more in silence`;
    const met = fed < (limit ?? Infinity) && silent <= 1.05 * fed;
    report(what, `${percent(fed)}, ${percent(silent)}`, target, met);
  }
  report("convolve's dearest block over its mean", times(unevenness()));
}
