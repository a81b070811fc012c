import { dbToGain } from '../sdk/index.js';
import type { Arena, Bus } from './arena.js';
import { Field } from './commands.js';
import { JUMPED, Lanes } from './lanes.js';
import { Mixer } from './mixer.js';
import type { Modulation } from './modulation.js';
import type { BlockTime } from './time.js';

const SILENT = -200;
const LOUDEST = 120;
/** At whole decibels from `SILENT`. With a series for the rest, a full matrix needs no Math.exp. */
const GAINS = Float64Array.from({ length: LOUDEST - SILENT + 1 }, (_, i) => dbToGain(SILENT + i));

/** Direct levels from sources to system outputs, mixed in beside the panner. */
export class Crosspoints {
  private readonly lanes: Lanes;
  private readonly mixer: Mixer;
  /** By source, whether it has any. */
  private readonly used: Uint8Array;
  private idle = true;

  constructor(arena: Arena, sources: Bus, output: Bus) {
    // A row is switched off when it is first used, so that the others' pages stay untouched.
    this.lanes = new Lanes(sources.channels, new Array<number>(output.channels).fill(0), false);
    const inputs = sources.buffers.map((_, s) => sources.at(s));
    this.mixer = new Mixer(arena, inputs, output);
    this.used = new Uint8Array(sources.channels);
  }

  apply(record: Float64Array, time: BlockTime, modulation?: Modulation): void {
    const { lanes, used } = this;
    const source = record[Field.bank] | 0;
    if (used[source] === 0) {
      lanes.values.fill(-Infinity, source * lanes.width, (source + 1) * lanes.width);
      if (!time.first) this.mixer.resume(source);
      used[source] = 1;
      this.idle = false;
    }
    lanes.apply(record, time, modulation);
  }

  process(time: BlockTime, audible: Uint8Array): void {
    if (this.idle) return;
    const { lanes, mixer, used } = this;
    const { changes } = lanes;
    lanes.advance(time);
    for (let s = 0; s < used.length; s++) {
      mixer.setAudible(s, (used[s] & audible[s]) !== 0);
      if (changes[s] === 0) continue;
      this.fillRow(s);
      mixer.commit(s, changes[s] === JUMPED ? time.glide : 0);
      changes[s] = 0;
    }
    mixer.process();
  }

  private fillRow(source: number): void {
    const { values, width } = this.lanes;
    const row = this.mixer.fresh[source];
    for (let c = 0, at = source * width; c < width; c++, at++) {
      const above = (values[at] < LOUDEST ? values[at] : LOUDEST) - SILENT;
      if (above > 0) {
        const whole = above | 0;
        const x = (above - whole) * (Math.LN10 / 20);
        row[c] =
          GAINS[whole] * (1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120))))));
      } else {
        row[c] = 0;
      }
    }
  }
}
