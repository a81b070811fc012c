import { parentPort } from 'node:worker_threads';
import type { PluginSet } from '../io/plugin-set.js';
import { readWaveform } from '../io/sound/waveform.js';
import { setThreadPriority } from '../runtime/priority.js';
import { toProblem, type Problem, type Waveform, type WaveformRange } from '../sdk/index.js';

export interface WaveformJob {
  readonly id: number;
  readonly file: string;
  readonly label: string;
  readonly range: WaveformRange;
  readonly plugins: PluginSet;
}

export type WaveformReply = { readonly id: number } & (
  { readonly waveform: Waveform } | { readonly problem: Problem }
);

const LEAST_FAVOUR = 19;
setThreadPriority(LEAST_FAVOUR);

const reply = (message: WaveformReply): void => parentPort?.postMessage(message);

// Jobs overlap, so a short file does not wait behind an hour's.
parentPort?.on('message', ({ id, file, label, range, plugins }: WaveformJob) => {
  readWaveform(file, label, range, plugins).then(
    (waveform) => reply({ id, waveform }),
    (error: unknown) => reply({ id, problem: toProblem(error) }),
  );
});
