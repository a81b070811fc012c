import { BLOCK_FRAMES, dbToGain, type Hertz, type Layout } from '../sdk/index.js';
import { Bus, Wires, type Arena, type Kernels } from './arena.js';
import { Delay } from './delay.js';
import { Filter, HIGHPASS, LOWPASS } from './filter.js';

/** In metres a second, at 20 °C. */
const SPEED_OF_SOUND = 343;

export interface RoomOptions {
  readonly align: { readonly delay: boolean; readonly level: boolean };
  readonly crossover?: Hertz;
}

/** Half of a fourth-order Linkwitz-Riley crossover, whose two halves add up flat. */
function crossoverHalf(type: number, frequency: Hertz, sampleRate: Hertz): Filter[] {
  return [0, 1].map(() => {
    const filter = Object.assign(new Filter(sampleRate), { type, frequency });
    filter.design(true, 0);
    return filter;
  });
}

interface Insert {
  readonly buffer: Float32Array;
  readonly processor: Filter | Delay;
}

function run(inserts: readonly Insert[]): void {
  for (let i = 0; i < inserts.length; i++) inserts[i].processor.process(inserts[i].buffer);
}

/**
 * The room's part, the same under every panner: puts each speaker's feed on its channel, and with
 * `options` adds the subwoofer feeds, the alignment, and the layout's own trims and delays.
 */
export class Room {
  readonly output: Bus;
  private readonly kernels: Kernels;
  private readonly scatter: Wires;
  /** The bass of the speakers, summed for each crossover frequency. */
  private readonly bass: Bus;
  private readonly gather: Wires;
  private readonly feedSubs: Wires;
  private readonly filters: Insert[] = [];
  private readonly delays: Insert[] = [];
  private readonly gains: number;

  constructor(arena: Arena, feeds: Bus, layout: Layout, sampleRate: Hertz, options?: RoomOptions) {
    const { speakers, subwoofers } = layout;
    this.kernels = arena.kernels;
    const output = (this.output = new Bus(arena, layout.channels));
    this.scatter = new Wires(
      arena,
      speakers.map(({ channel }, i) => [feeds.at(i), output.at(channel - 1)]),
    );

    const crossover = subwoofers.length > 0 ? options?.crossover : undefined;
    const split =
      crossover === undefined ? [] : speakers.map(({ highpass }) => highpass || crossover);
    const frequencies = [...new Set(split)];
    const bass = (this.bass = new Bus(arena, frequencies.length));
    const insert = (buffer: Float32Array, type: number, hz: Hertz): number =>
      this.filters.push(
        ...crossoverHalf(type, hz, sampleRate).map((processor) => ({ buffer, processor })),
      );
    split.forEach((hz, i) => insert(output.buffers[speakers[i].channel - 1], HIGHPASS, hz));
    frequencies.forEach((hz, i) => insert(bass.buffers[i], LOWPASS, hz));
    this.gather = new Wires(
      arena,
      split.map((hz, i) => [feeds.at(i), bass.at(frequencies.indexOf(hz))]),
    );
    this.feedSubs = new Wires(
      arena,
      subwoofers.flatMap(({ channel }) =>
        frequencies.map((_, i) => [bass.at(i), output.at(channel - 1)] as const),
      ),
    );

    const gains = arena.floats(2 * layout.channels).fill(1);
    this.gains = gains.byteOffset;
    const fed = crossover === undefined ? speakers : [...speakers, ...subwoofers];
    const farthest = (of: typeof fed): number => Math.max(...of.map(({ metres }) => metres));
    for (const speaker of options ? fed : []) {
      const isSub = subwoofers.includes(speaker);
      // Subwoofers add coherently, so they share the bass in equal parts.
      const level = isSub
        ? 1 / subwoofers.length
        : options?.align.level
          ? speaker.metres / farthest(speakers)
          : 1;
      gains.fill(level * dbToGain(speaker.trim), 2 * speaker.channel - 2, 2 * speaker.channel);
      const travel = options?.align.delay ? (farthest(fed) - speaker.metres) / SPEED_OF_SOUND : 0;
      const frames = Math.round((travel + speaker.delay / 1000) * sampleRate);
      if (frames <= 0) continue;
      const processor = Object.assign(new Delay(frames, BLOCK_FRAMES), { wanted: frames });
      processor.snap();
      this.delays.push({ buffer: output.buffers[speaker.channel - 1], processor });
    }
  }

  process(): void {
    const { output, bass } = this;
    output.clear();
    bass.clear();
    this.scatter.add();
    this.gather.add();
    run(this.filters);
    this.feedSubs.add();
    run(this.delays);
    this.kernels.ramp(output.address, output.channels, this.gains);
  }
}
