import { BLOCK_FRAMES } from '../sdk/index.js';
import type { Arena, Bus } from './arena.js';
import { BAND_DEFAULTS, BandLane, EQ_BANDS, Group, MAX_DELAY_MS } from './commands.js';
import { PROCESSING_DEFAULTS, ProcessingLane } from './commands.js';
import { Delay } from './delay.js';
import { Filter } from './filter.js';
import { JUMPED, Lanes } from './lanes.js';
import { Strips } from './strips.js';
import type { BlockTime } from './time.js';

/** EQ, delay and level for the system's inputs or outputs. An unused channel costs nothing. */
export class ChannelStrips {
  /** By `Group`. */
  readonly groups: readonly (Lanes | undefined)[];
  private readonly strips: Strips;
  private readonly processing: Lanes;
  private readonly bands: Lanes;
  private readonly filters: readonly Filter[];
  private readonly delays: readonly Delay[];
  private readonly busy: Uint8Array;

  constructor(
    arena: Arena,
    private readonly bus: Bus,
    { sampleRate, glide }: BlockTime,
  ) {
    const { channels } = bus;
    this.strips = new Strips(arena, channels);
    this.processing = new Lanes(channels, PROCESSING_DEFAULTS);
    this.bands = new Lanes(channels * EQ_BANDS, BAND_DEFAULTS);
    this.filters = Array.from({ length: channels * EQ_BANDS }, () => new Filter(sampleRate));
    const longest = Math.ceil((MAX_DELAY_MS * sampleRate) / 1000);
    this.delays = bus.buffers.map(() => new Delay(longest, glide * BLOCK_FRAMES));
    this.busy = new Uint8Array(channels);
    this.groups = Object.assign([], {
      [Group.strips]: this.strips.lanes,
      [Group.processing]: this.processing,
      [Group.bands]: this.bands,
    });
  }

  /** Returns whether any channel went through a filter or a delay. */
  process(time: BlockTime): boolean {
    this.updateChannels(time);
    this.updateBands(time);
    const { busy, bus } = this;
    let used = false;
    for (let c = 0; c < busy.length; c++) {
      if (busy[c] === 0) continue;
      busy[c] = 0;
      used = true;
      for (let band = c * EQ_BANDS; band < (c + 1) * EQ_BANDS; band++) {
        if (this.filters[band].idle) continue;
        this.filters[band].process(bus.buffers[c]);
        busy[c] = 1;
      }
      if (this.delays[c].idle) continue;
      this.delays[c].process(bus.buffers[c]);
      busy[c] = 1;
    }
    this.strips.update(time);
    this.strips.apply(bus);
    return used;
  }

  private updateChannels(time: BlockTime): void {
    const { processing } = this;
    const { values, width } = processing;
    processing.advance(time);
    for (let i = 0; i < processing.changedCount; i++) {
      const c = processing.changed[i];
      const on = values[c * width + ProcessingLane.delayEnabled];
      const ms = Math.min(Math.max(on * values[c * width + ProcessingLane.delay], 0), MAX_DELAY_MS);
      this.delays[c].wanted = Math.round((ms * time.sampleRate) / 1000) | 0;
      if (time.first) this.delays[c].snap();
      this.busy[c] = 1;
      if (processing.changes[c] !== JUMPED) continue;
      for (let band = 0; band < EQ_BANDS; band++) this.bands.touch(c * EQ_BANDS + band, JUMPED);
    }
    processing.settle();
  }

  private updateBands(time: BlockTime): void {
    const { bands, processing } = this;
    const { values, width } = bands;
    bands.advance(time);
    for (let i = 0; i < bands.changedCount; i++) {
      const band = bands.changed[i];
      const c = (band / EQ_BANDS) | 0;
      const filter = this.filters[band];
      filter.type = values[band * width + BandLane.type] | 0;
      filter.frequency = Math.max(values[band * width + BandLane.frequency], 1);
      filter.gain = Math.min(Math.max(values[band * width + BandLane.gain], -90), 40);
      filter.q = Math.max(values[band * width + BandLane.q], 0.01);
      const on =
        values[band * width + BandLane.enabled] *
        processing.values[c * processing.width + ProcessingLane.eqEnabled];
      filter.design(on > 0, time.first ? 0 : bands.changes[band] === JUMPED ? time.glide : 1);
      this.busy[c] = 1;
    }
    bands.settle();
  }
}
