import { stat } from 'node:fs/promises';
import { decodersOf } from '../io/plugin-set.js';
import { inject, injectable } from '../kernel/container.js';
import { PluginRegistry } from '../kernel/registry.js';
import { expectNumber, UserError } from '../sdk/index.js';
import type { Waveform, WaveformRange, Waveforms } from '../sdk/index.js';
import { labelFor } from '../show/show-files.js';
import { JobThread } from './job-thread.js';
import { CurrentShow } from './tokens.js';
import type { WaveformJob, WaveformReply } from './waveform-worker.js';

const MOST_COLUMNS = 16384;
const MOST_KEPT = 256;
const MOST_AT_ONCE = 32;

@injectable()
export class WaveformService implements Waveforms {
  private readonly thread = new JobThread<WaveformJob, WaveformReply>(
    'app/waveform-worker.js',
    (id, cause) => ({
      id,
      problem: { message: `the thread that draws waveforms ended${cause}`, fix: 'Try again.' },
    }),
  );
  private readonly kept = new Map<string, Promise<Waveform>>();

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(PluginRegistry) private readonly plugins: PluginRegistry,
  ) {}

  async read(file: string, { from = 0, to, columns }: WaveformRange): Promise<Waveform> {
    expectNumber(columns, 'the columns', { min: 1, max: MOST_COLUMNS, integer: true });
    expectNumber(from, 'the start', { min: 0 });
    if (to !== undefined) expectNumber(to, 'the end', { min: from });
    const stats = await stat(file).catch(() => undefined);
    const key = JSON.stringify([file, stats?.size, stats?.mtimeMs, from, to, columns]);
    const { kept } = this;
    const waveform = kept.get(key) ?? this.workOut(file, { from, to, columns });
    // Last in the map is the one that was asked for last.
    kept.delete(key);
    kept.set(key, waveform);
    for (const old of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(old);
    waveform.catch(() => kept.delete(key));
    return waveform;
  }

  private async workOut(file: string, range: WaveformRange): Promise<Waveform> {
    if (this.thread.unanswered >= MOST_AT_ONCE)
      throw new UserError('too many waveforms are being drawn', 'Try again in a moment.');
    const label = labelFor(this.show.config.folder, file);
    const reply = await this.thread.ask({ file, label, range, plugins: decodersOf(this.plugins) });
    if ('waveform' in reply) return reply.waveform;
    throw new UserError(reply.problem.message, reply.problem.fix);
  }
}
