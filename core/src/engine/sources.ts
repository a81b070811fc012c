import type { SourceSpec } from '../graph/chain-spec.js';
import type { WideLayout } from '../graph/wide-sources.js';
import { Bus, Wires, type Arena, type Channels, type Kernels } from './arena.js';
import { FilePlayer } from './file-player.js';
import { PageCache } from './page-cache.js';
import { Constant, Input, Noise, Pink, seedFor, Sine, type Voice } from './signals.js';
import { Strips } from './strips.js';
import type { BlockTime } from './time.js';
import { Varispeed } from './varispeed.js';
import { WideSignals } from './wide-signals.js';

export interface SourceSupply {
  readonly base: string;
  /** A script's sources and the empty seats have no spec. */
  readonly specs: readonly (SourceSpec | undefined)[];
  /** How many of them, at the end, are seats. */
  readonly seats: number;
  readonly wide: WideLayout;
  /** A script, or a delay that makes up for latency, may write to any source's buffer. */
  readonly overwritten: boolean;
  readonly inputs: Bus;
  /** By source, for files. */
  readonly caches: readonly (SharedArrayBuffer | undefined)[];
  /** A render waits for the disk; a show does not. */
  readonly offline: boolean;
}

const SILENT = new Constant(0);
/** Nothing has ever written to an empty seat's buffer, so it need not be cleared. */
const EMPTY: Voice = { fill: () => false };

/** A block of every source of a project. */
export class Sources {
  /** Each source's first channel. */
  readonly signals: Bus;
  readonly wide: WideSignals;
  /** Those of `signals` and then of `wide`, as the graph numbers them. */
  readonly buffers: Channels;
  /** Seats are taken in order, and those from here on never have been. */
  reach: number;
  /** The files that started from silence in this block. */
  readonly begun: Int32Array;
  begunCount = 0;
  /** They stop what is no file ahead of its inserts, so that those ring on. */
  readonly switches: Strips;
  /** By position: 0 where a source's buffer holds silence, so later work can be skipped. */
  readonly audible: Uint8Array;
  private readonly kernels: Kernels;
  private readonly voices: (Voice | undefined)[];
  /** The sources that have a voice; the others are filled by a kernel, and always sound. */
  private readonly voiced: Int32Array;
  private readonly fromInputs: Wires;
  /** For `Kernels.noise`: the fixed sources' entries, and after them one for each seat. */
  private readonly noises: Int32Array;
  private readonly noiseAddress: number;
  private noiseCount = 0;
  private missed = 0;
  private readonly varispeed: Varispeed | undefined;

  constructor(
    arena: Arena,
    private readonly supply: SourceSupply,
    private readonly time: BlockTime,
  ) {
    const { specs, seats, inputs, caches } = supply;
    this.kernels = arena.kernels;
    const signals = (this.signals = new Bus(arena, specs.length));
    this.switches = new Strips(arena, specs.length);
    this.wide = new WideSignals(arena, supply.wide, signals);
    this.buffers = [
      ...signals.buffers,
      ...this.wide.all.flatMap(({ rest, fold }) => [...rest.buffers, ...fold.buffers]),
    ];
    this.reach = Math.max(specs.length - seats, specs.findLastIndex(Boolean) + 1);
    this.begun = new Int32Array(specs.length);
    // A file's rate can change at any moment, and the filter takes too long to make between blocks.
    if (seats > 0 || caches.some(Boolean)) this.varispeed = new Varispeed(arena);
    this.audible = new Uint8Array(supply.wide.places);
    this.noises = arena.ints(2 * specs.length);
    this.noiseAddress = this.noises.byteOffset;
    const wires: [number, number][] = [];
    this.voices = specs.map((spec, s): Voice | undefined => {
      if (!spec) return s < specs.length - seats ? SILENT : EMPTY;
      const { sound } = spec;
      this.wide.take(s, spec.stream?.channels ?? 1);
      if (s >= specs.length - seats) return this.voiceFor(s, spec, caches[s]);
      // One call of a kernel serves all the inputs, and one all the white noises.
      if (sound.kind === 'input')
        return void wires.push([inputs.at(sound.input - 1), signals.at(s)]);
      if (sound.kind === 'file' || (sound.signal !== 'noise' && sound.signal !== 'pink'))
        return this.voiceFor(s, spec, caches[s]);
      this.setNoise(this.noiseCount++, s, spec);
      return sound.signal === 'pink' ? new Pink(time.sampleRate) : undefined;
    });
    this.voiced = Int32Array.from(specs.keys()).filter((s) => this.voices[s] !== undefined);
    this.fromInputs = new Wires(arena, wires);
  }

  /** Blocks in which the disk was late. */
  get misses(): number {
    let misses = this.missed;
    for (let i = 0; i < this.voiced.length; i++) misses += this.player(this.voiced[i])?.misses ?? 0;
    return misses;
  }

  player(source: number): FilePlayer | undefined {
    const voice = this.voices[source];
    return voice instanceof FilePlayer ? voice : undefined;
  }

  /** What sends and crosspoints take of a source. */
  monoOf(source: number): Float32Array {
    const wide = this.wide.bySource.get(source);
    return wide?.inUse ? wide.fold.buffers[0] : this.signals.buffers[source];
  }

  /** All the buffers that a source has. */
  channelsOf(source: number): Channels {
    return this.wide.bySource.get(source)?.channels ?? [this.signals.buffers[source]];
  }

  /** Whether nothing but a file can make it sound: it is one, or an empty seat. */
  isPlayed(source: number): boolean {
    return this.voices[source] === EMPTY || this.player(source) !== undefined;
  }

  /** It allocates, as other commands that are no number do. */
  seat(index: number, spec: SourceSpec, cache: SharedArrayBuffer | undefined): void {
    this.missed += this.player(index)?.misses ?? 0;
    this.voices[index] = this.voiceFor(index, spec, cache);
    this.wide.take(index, spec.stream?.channels ?? 1);
    this.reach = Math.max(this.reach, index + 1);
    this.switches.seat(index);
  }

  generate(time: BlockTime): void {
    const { voices, voiced, audible } = this;
    const { buffers } = this.signals;
    this.fromInputs.copy();
    this.kernels.noise(this.noiseAddress, this.noiseCount, time.block);
    audible.fill(1);
    this.begunCount = 0;
    this.wide.clearUnused();
    for (let i = 0; i < voiced.length && voiced[i] < this.reach; i++) {
      if (!voices[voiced[i]]?.fill(buffers[voiced[i]], time)) audible[voiced[i]] = 0;
    }
  }

  /** In place of `generate`, for a chain that only rings out. */
  silence(): void {
    this.audible.fill(1).fill(0, 0, this.signals.channels);
    this.begunCount = 0;
  }

  applySwitches(time: BlockTime): void {
    this.switches.update(time);
    this.switches.applyAndMark(this.signals, this.audible);
  }

  private setNoise(entry: number, source: number, { name }: SourceSpec): void {
    this.noises.set([this.signals.at(source), seedFor(`${this.supply.base}/${name}`)], 2 * entry);
  }

  private voiceFor(index: number, spec: SourceSpec, cache: SharedArrayBuffer | undefined): Voice {
    const { sound, stream, inserts } = spec;
    const { supply, varispeed } = this;
    const { sampleRate, glide } = this.time;
    if (sound.kind === 'file') {
      if (!cache || !stream || !varispeed) return SILENT;
      const outputs = this.channelsOf(index).slice(0, stream.channels);
      return new FilePlayer(PageCache.open(cache, stream), outputs, {
        varispeed,
        glide,
        mayWait: supply.offline,
        overwritten: supply.overwritten || inserts.length > 0,
        onBegin: () => void (this.begun[this.begunCount++] = index),
      });
    }
    if (sound.kind === 'input') return new Input(this.supply.inputs.buffers[sound.input - 1]);
    if (sound.signal === 'sine') return new Sine(sound.hz, sampleRate);
    if (sound.signal !== 'noise' && sound.signal !== 'pink')
      return new Constant(sound.signal === 'silence' ? 0 : 1, sound.signal === 'impulse');
    this.setNoise(index, index, spec);
    return new Noise(
      this.kernels,
      this.noiseAddress + 8 * index,
      sound.signal === 'pink' ? new Pink(sampleRate) : undefined,
    );
  }
}
