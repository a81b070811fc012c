import { dbToGain } from '../sdk/index.js';
import type { Arena, Bus } from './arena.js';
import { Field } from './commands.js';
import { JUMPED, Lanes } from './lanes.js';
import { Mixer } from './mixer.js';
import type { Modulation } from './modulation.js';
import type { BlockTime } from './time.js';

const SILENT = -200;
/** At whole decibels from `SILENT`. With a series for the rest, a full matrix needs no Math.exp. */
const GAINS = Float64Array.from({ length: 320 }, (_, i) => (i === 0 ? 0 : dbToGain(SILENT + i)));

/** Direct levels from sources to system outputs, mixed in beside the panner. */
export class Crosspoints {
  private readonly lanes: Lanes;
  private readonly mixer: Mixer;
  private readonly outputs: number;
  /** By cell. */
  private readonly gains: Float32Array;
  /** By source: whether it has any, and how its row has changed. */
  private readonly used: Uint8Array;
  private readonly changes: Uint8Array;
  private idle = true;

  constructor(arena: Arena, sources: Bus, output: Bus) {
    this.outputs = output.channels;
    // A bank for each cell, so that a change costs one gain and not a row.
    this.lanes = new Lanes(sources.channels * output.channels, [0]);
    this.gains = new Float32Array(this.lanes.banks);
    this.mixer = new Mixer(
      arena,
      sources.buffers.map((_, s) => sources.at(s)),
      output,
    );
    this.used = new Uint8Array(sources.channels);
    this.changes = new Uint8Array(sources.channels);
  }

  apply(record: Float64Array, time: BlockTime, modulation?: Modulation): void {
    const { lanes } = this;
    const source = record[Field.bank] | 0;
    if (source >= this.used.length) return;
    const cell = (source * this.outputs + record[Field.lane]) | 0;
    // Lanes start at 0 to keep their pages untouched, but a cell starts switched off.
    if (this.gains[cell] === 0 && lanes.changes[cell] === 0) lanes.values[cell] = -Infinity;
    record[Field.bank] = cell;
    record[Field.lane] = 0;
    lanes.apply(record, time, modulation);
    if (this.used[source] === 0 && !time.first) this.mixer.resume(source);
    this.used[source] = 1;
    this.idle = false;
  }

  process(time: BlockTime, audible: Uint8Array): void {
    if (this.idle) return;
    const { lanes, mixer, outputs, used, gains, changes } = this;
    lanes.advance(time);
    for (let i = 0; i < lanes.changedCount; i++) {
      const cell = lanes.changed[i];
      const level = lanes.values[cell];
      const whole = level > SILENT ? Math.min(level - SILENT, GAINS.length - 1) | 0 : 0;
      const x = whole > 0 ? Math.min(level - SILENT - whole, 1) * (Math.LN10 / 20) : 0;
      gains[cell] =
        GAINS[whole] * (1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120))))));
      changes[(cell / outputs) | 0] |= lanes.changes[cell];
    }
    lanes.settle();
    for (let s = 0; s < used.length; s++) {
      mixer.setAudible(s, (used[s] & audible[s]) !== 0);
      if (changes[s] === 0) continue;
      const row = mixer.fresh[s];
      for (let c = 0; c < outputs; c++) row[c] = gains[s * outputs + c];
      mixer.commit(s, changes[s] === JUMPED ? time.glide : 0);
      changes[s] = 0;
    }
    mixer.process();
  }
}
