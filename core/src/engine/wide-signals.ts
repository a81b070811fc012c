import type { WideLayout, WideSource } from '../graph/wide-sources.js';
import { Bus, type Arena, type Channels, type Kernels } from './arena.js';
import type { Meters } from './meters.js';
import type { Strips } from './strips.js';

/** The buffers of one source of several channels. */
export class WideSignal {
  /** False for a seat that is empty, or whose source has one channel. */
  inUse = false;
  /** Whether it reached its fader with sound in this block. */
  sounds = false;
  readonly source: number;
  readonly channels: Channels;
  /** All but the first, which is the source's own buffer. */
  readonly rest: Bus;
  /** What sends, crosspoints and whatever else takes one channel get. */
  readonly fold: Bus;
  readonly places: Int32Array;
  private readonly kernels: Kernels;
  /** For each channel of the fold-down, its address and that of its gain. */
  private readonly terms: Int32Array;

  constructor(
    arena: Arena,
    readonly layout: WideSource,
    first: Float32Array,
  ) {
    const gains = layout.image.fold;
    this.source = layout.source;
    this.kernels = arena.kernels;
    this.rest = new Bus(arena, gains.length - 1);
    this.fold = new Bus(arena, 1);
    this.channels = [first, ...this.rest.buffers];
    this.places = Int32Array.from(layout.places);
    this.terms = Int32Array.from(
      gains.flatMap((gain, c) =>
        gain === 0 ? [] : [this.channels[c].byteOffset, arena.floats(2).fill(gain).byteOffset],
      ),
    );
  }

  foldDown(): void {
    const { terms, kernels } = this;
    for (let i = 0; i < terms.length; i += 2)
      kernels.addScaled(terms[i], this.fold.address, 1, terms[i + 1]);
  }
}

/** Has the further channels of wide sources follow the first through its fader and its meter. */
export class WideSignals {
  readonly all: readonly WideSignal[];
  readonly bySource: ReadonlyMap<number, WideSignal>;
  /** How many of `all` have ever had a source. Seats are last, and are taken in order. */
  private reach = 0;

  constructor(arena: Arena, { sources }: WideLayout, signals: Bus) {
    this.all = [...sources.values()].map(
      (wide) => new WideSignal(arena, wide, signals.buffers[wide.source]),
    );
    this.bySource = new Map(this.all.map((wide) => [wide.source, wide]));
  }

  take(source: number, channels: number): void {
    const wide = this.bySource.get(source);
    if (!wide) return;
    wide.inUse = channels > 1;
    this.reach = Math.max(this.reach, this.all.indexOf(wide) + 1);
  }

  /** A delay that makes up for latency hands back what these held, so they are cleared each block. */
  clearUnused(): void {
    for (let i = 0; i < this.reach; i++) if (!this.all[i].inUse) this.all[i].rest.clear();
  }

  foldDown(audible: Uint8Array): void {
    for (let i = 0; i < this.reach; i++) {
      const wide = this.all[i];
      wide.fold.clear();
      wide.sounds = wide.inUse && audible[wide.source] !== 0;
      if (wide.sounds) wide.foldDown();
    }
  }

  /** Call it once the strips have acted on the first channels. */
  follow(strips: Strips, audible: Uint8Array, meters: Meters): void {
    for (let i = 0; i < this.reach; i++) {
      const { source, sounds, rest, fold, places } = this.all[i];
      for (let p = 1; p < places.length; p++) audible[places[p]] = sounds ? audible[source] : 0;
      if (!sounds) continue;
      strips.applyOne(source, rest);
      strips.applyOne(source, fold);
      meters.measureAsOne(rest, source);
    }
  }
}
