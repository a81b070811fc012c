import { Bus, Wires, type Arena, type Kernels } from './arena.js';
import type { SourceSpec } from '../graph/chain-spec.js';
import { FilePlayer } from './file-player.js';
import { PageCache } from './page-cache.js';
import { Constant, Pink, seedFor, Sine, type Voice } from './signals.js';
import { Strips } from './strips.js';
import type { BlockTime } from './time.js';

export interface SourceSupply {
  readonly base: string;
  /** Those that a script adds have no spec. */
  readonly specs: readonly (SourceSpec | undefined)[];
  readonly inputs: Bus;
  /** By source, for files. */
  readonly caches: readonly (SharedArrayBuffer | undefined)[];
  /** A render waits for the disk; a show does not. */
  readonly offline: boolean;
}

/** A block of every source of a project, at its level. */
export class Sources {
  readonly signals: Bus;
  readonly strips: Strips;
  /** By source: 0 where its buffer holds silence, so later work can be skipped. */
  readonly audible: Uint8Array;
  /** By source, for files. */
  readonly players: readonly (FilePlayer | undefined)[];
  private readonly kernels: Kernels;
  private readonly voices: readonly (Voice | undefined)[];
  /** The sources that have a voice; the others are filled by a kernel, and always sound. */
  private readonly voiced: Int32Array;
  private readonly fromInputs: Wires;
  private readonly noises: number;
  private readonly noiseCount: number;

  constructor(
    arena: Arena,
    { base, specs, inputs, caches, offline }: SourceSupply,
    time: BlockTime,
  ) {
    this.kernels = arena.kernels;
    const signals = (this.signals = new Bus(arena, specs.length));
    this.strips = new Strips(arena, specs.length);
    this.audible = new Uint8Array(specs.length);
    const wires: [number, number][] = [];
    const noises: number[] = [];
    this.voices = specs.map((spec, s): Voice | undefined => {
      if (!spec) return new Constant(0);
      const { sound, frames = 0 } = spec;
      const cache = caches[s];
      if (sound.kind === 'file') {
        return (
          cache &&
          new FilePlayer(new PageCache(cache, frames), frames, sound.loop, offline, time.glide)
        );
      }
      if (sound.kind === 'input')
        return void wires.push([inputs.at(sound.input - 1), signals.at(s)]);
      if (sound.signal === 'sine') return new Sine(sound.hz, time.sampleRate);
      if (sound.signal === 'noise' || sound.signal === 'pink') {
        noises.push(signals.at(s), seedFor(`${base}/${spec.name}`));
        return sound.signal === 'pink' ? new Pink(time.sampleRate) : undefined;
      }
      return new Constant(sound.signal === 'silence' ? 0 : 1, sound.signal === 'impulse');
    });
    this.players = this.voices.map((voice) => (voice instanceof FilePlayer ? voice : undefined));
    this.voiced = Int32Array.from(specs.keys()).filter((s) => this.voices[s] !== undefined);
    this.fromInputs = new Wires(arena, wires);
    this.noises = arena.table(noises);
    this.noiseCount = noises.length / 2;
  }

  /** Blocks in which the disk was late. */
  get misses(): number {
    let misses = 0;
    for (let s = 0; s < this.players.length; s++) misses += this.players[s]?.misses ?? 0;
    return misses;
  }

  generate(time: BlockTime): void {
    const { voices, voiced, audible } = this;
    const { buffers } = this.signals;
    this.fromInputs.copy();
    this.kernels.noise(this.noises, this.noiseCount, time.block);
    audible.fill(1);
    for (let i = 0; i < voiced.length; i++) {
      if (!voices[voiced[i]]?.fill(buffers[voiced[i]], time)) audible[voiced[i]] = 0;
    }
  }

  applyLevels(time: BlockTime): void {
    const { strips, audible } = this;
    strips.update(time);
    if (strips.untouched) return;
    strips.apply(this.signals);
    for (let s = 0; s < audible.length; s++) if (strips.isSilent(s)) audible[s] = 0;
  }
}
