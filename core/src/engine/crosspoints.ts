import { dbToGain } from '../sdk/index.js';
import type { Arena, Bus } from './arena.js';
import { Field } from './commands.js';
import { JUMPED, Lanes } from './lanes.js';
import { Mixer } from './mixer.js';
import type { Modulation } from './modulation.js';
import type { BlockTime } from './time.js';

const SILENT = -200;
const LOUDEST = 120;
/** A rise takes a level no higher, so that a far source whose `acoustics` is bypassed does no harm. */
const HIGHEST_RISE = 12;
/** At whole decibels from `SILENT`. With a series for the rest, a full matrix needs no Math.exp. */
const GAINS = Float64Array.from({ length: LOUDEST - SILENT + 1 }, (_, i) => dbToGain(SILENT + i));

/** A level from each source to each channel of a bus: the system outputs, or the mixes. */
export class Crosspoints {
  /** Both 0 until a level is set, and then 1, so that a sum can pass over the bus. */
  readonly inUse = new Float32Array(2);
  /** Decibels that are added to the levels, in their order. Whoever changes some calls `touch`. */
  rises: Float64Array | undefined = undefined;
  private readonly lanes: Lanes;
  private readonly mixer: Mixer;
  /** By source, whether it has any. */
  private readonly used: Uint8Array;
  /** By source: whether it was last seen muted, and the block in which it last joined. */
  private readonly silenced: Uint8Array;
  private readonly seated: Float64Array;

  /** `muted` is for levels that are taken before the sources' strips, and so miss their mutes. */
  constructor(
    arena: Arena,
    sources: Bus,
    output: Bus,
    private readonly muted?: Uint8Array,
  ) {
    // A row is switched off when it is first used, so that the others' pages stay untouched.
    this.lanes = new Lanes(sources.channels, new Array<number>(output.channels).fill(0), false);
    const inputs = output.channels > 0 ? sources.buffers.map((_, s) => sources.at(s)) : [];
    this.mixer = new Mixer(arena, inputs, output);
    this.used = new Uint8Array(sources.channels);
    this.silenced = new Uint8Array(sources.channels);
    this.seated = new Float64Array(sources.channels).fill(NaN);
  }

  /** Has it take a source's sound from another buffer, such as its fold-down. */
  hear(source: number, buffer: Float32Array): void {
    this.mixer.setInput(source, buffer.byteOffset);
  }

  /** For a source that has been silent: its levels in this block are taken at once. */
  snap(source: number): void {
    this.mixer.snap(source);
  }

  touch(source: number, change: number): void {
    this.lanes.touch(source, change);
  }

  seat(source: number, time: BlockTime): void {
    const { lanes } = this;
    this.seated[source] = time.block;
    if (this.used[source] === 0) return;
    lanes.reset(source);
    lanes.values.fill(-Infinity, source * lanes.width, (source + 1) * lanes.width);
    this.mixer.snap(source);
  }

  apply(record: Float64Array, time: BlockTime, modulation?: Modulation): void {
    const { lanes, used } = this;
    const source = record[Field.bank] | 0;
    if (used[source] === 0) {
      lanes.values.fill(-Infinity, source * lanes.width, (source + 1) * lanes.width);
      if (time.first || this.seated[source] === time.block) this.mixer.snap(source);
      else this.mixer.resume(source);
      used[source] = 1;
      this.inUse.fill(1);
    }
    lanes.apply(record, time, modulation);
  }

  process(time: BlockTime, audible: Uint8Array): void {
    if (this.inUse[0] === 0) return;
    const { lanes, mixer, used, muted, silenced } = this;
    const { changes } = lanes;
    lanes.advance(time);
    for (let s = 0; s < used.length; s++) {
      mixer.setAudible(s, (used[s] & audible[s]) !== 0);
      if (muted && muted[s] !== silenced[s]) {
        silenced[s] = muted[s];
        changes[s] = JUMPED;
      }
      if (changes[s] === 0 || used[s] === 0) continue;
      this.fillRow(s);
      mixer.commit(s, changes[s] === JUMPED ? time.glide : 0);
      changes[s] = 0;
    }
    mixer.process();
  }

  private fillRow(source: number): void {
    const { values, width } = this.lanes;
    const { rises } = this;
    const row = this.mixer.fresh[source];
    for (let c = 0, at = source * width; c < width; c++, at++) {
      let level = values[at];
      if (rises) level = Math.min(level + rises[at], Math.max(level, HIGHEST_RISE));
      const above = (level < LOUDEST ? level : LOUDEST) - SILENT;
      if (above > 0 && this.silenced[source] === 0) {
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
