import { Bus, Wires, type Arena, type Channels, type Kernels } from './arena.js';
import { Crosspoints } from './crosspoints.js';
import { Ear, SILENCE } from './ear.js';
import type { Meters } from './meters.js';
import type { Sources } from './sources.js';
import { Strips } from './strips.js';
import type { Part, Ramp } from './sum.js';
import type { BlockTime } from './time.js';

/** Every source's level and sends. It works in place on the sources' bus, which saves a copy of all. */
export class Faders {
  readonly strips: Strips;
  /** A channel for each mix. */
  readonly sends: Bus;
  readonly preSends: Crosspoints;
  readonly postSends: Crosspoints;
  private readonly kernels: Kernels;
  /** Brings back the sources that went through other nodes, which may make them sound on. */
  private readonly returns: Wires;
  private readonly returned: Int32Array;
  /** The buffers that take the build's share here. */
  private readonly shared: Int32Array;
  private readonly shareAddress: number;
  private readonly ear: Ear;
  /** Each source's buffers alone, for the ear. */
  private readonly alone: readonly Channels[];
  /** By source: it was stopped ahead of its inserts, and they had rung out. */
  private readonly resting: Uint8Array;
  /** By source: it is a file, and what it went through was still sounding in the last block. */
  private readonly ringing: Uint8Array;

  /** The only ramp that a part can have is `share`. */
  constructor(
    arena: Arena,
    private readonly sources: Sources,
    parts: readonly Part[],
    mixes: number,
    private readonly share: Ramp,
    private readonly meters: Meters,
  ) {
    const { signals, buffers } = sources;
    const away = parts.filter(({ from }) => from !== buffers);
    this.kernels = arena.kernels;
    this.strips = new Strips(arena, signals.channels);
    this.sends = new Bus(arena, mixes);
    this.preSends = new Crosspoints(arena, signals, this.sends, this.strips.muted);
    this.postSends = new Crosspoints(arena, signals, this.sends);
    this.returns = new Wires(
      arena,
      away.flatMap(({ from, wires }) =>
        wires.map(([a, b]) => [from[a].byteOffset, buffers[b].byteOffset] as const),
      ),
    );
    this.returned = Int32Array.from(
      away.flatMap(({ wires }) => wires.flatMap(([, b]) => (b < signals.channels ? b : []))),
    );
    this.shared = Int32Array.from(
      parts.flatMap(({ wires, ramps }) =>
        ramps.length > 0 ? wires.map(([, b]) => buffers[b].byteOffset) : [],
      ),
    );
    this.shareAddress = share.byteOffset;
    this.ear = new Ear(arena, SILENCE);
    this.alone = signals.buffers.map((_, s) => sources.channelsOf(s));
    this.ringing = new Uint8Array(signals.channels);
    this.resting = new Uint8Array(signals.channels);
  }

  seat(source: number, time: BlockTime): void {
    this.strips.seat(source);
    this.preSends.seat(source, time);
    this.postSends.seat(source, time);
  }

  process(time: BlockTime): void {
    const { strips, returned, shared, share } = this;
    const { signals, audible, wide, reach } = this.sources;
    if (returned.length > 0) this.returns.copy();
    for (let i = 0; i < returned.length; i++) audible[returned[i]] = 1;
    for (let i = 0; (share[0] !== 1 || share[1] !== 1) && i < shared.length; i++)
      this.kernels.scale(shared[i], 1, this.shareAddress);
    if (!this.sources.switches.untouched) this.followSwitches();
    this.followFiles();
    strips.update(time);
    wide.foldDown(audible);
    if (this.sends.channels > 0) this.sends.clear();
    this.preSends.process(time, audible);
    strips.applyAndMark(signals, audible);
    wide.follow(strips, audible, this.meters);
    this.postSends.process(time, audible);
    this.meters.measure(signals, reach);
  }

  /** A source that starts from rest starts at its level, and does not ramp down from an earlier one. */
  private followSwitches(): void {
    const { resting, alone } = this;
    const { switches, audible } = this.sources;
    for (let s = 0; s < resting.length; s++) {
      if (resting[s] === 1 && !switches.isSilent(s)) this.strips.snap(s);
      resting[s] = switches.isSilent(s) && !this.ear.hears(alone[s]) ? 1 : 0;
      if (resting[s] === 1) audible[s] = 0;
    }
  }

  /** So does a file, unless its inserts still ring, which a step in its level would make click. */
  private followFiles(): void {
    const { sources, returned, ringing } = this;
    for (let i = 0; i < sources.begunCount; i++) {
      const source = sources.begun[i];
      if (ringing[source] === 1) continue;
      this.strips.snap(source);
      this.preSends.snap(source);
      this.postSends.snap(source);
    }
    for (let i = 0; i < returned.length; i++) {
      const source = returned[i];
      const player = sources.player(source);
      if (!player) continue;
      ringing[source] = player.sounding || this.ear.hears(this.alone[source]) ? 1 : 0;
      if (ringing[source] === 0) sources.audible[source] = 0;
    }
  }
}
