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
  /** Each source's buffer alone, for the ear. */
  private readonly alone: readonly Channels[];
  /** By source: it was stopped ahead of its inserts, and they had rung out. */
  private readonly resting: Uint8Array;

  /** The only ramp that a part can have is `share`. */
  constructor(
    arena: Arena,
    private readonly sources: Sources,
    parts: readonly Part[],
    mixes: number,
    private readonly share: Ramp,
    private readonly meters: Meters,
  ) {
    const { signals } = sources;
    const away = parts.filter(({ from }) => from !== signals.buffers);
    this.kernels = arena.kernels;
    this.strips = new Strips(arena, signals.channels);
    this.sends = new Bus(arena, mixes);
    this.preSends = new Crosspoints(arena, signals, this.sends, this.strips.muted);
    this.postSends = new Crosspoints(arena, signals, this.sends);
    this.returns = new Wires(
      arena,
      away.flatMap(({ from, wires }) =>
        wires.map(([a, b]) => [from[a].byteOffset, signals.at(b)] as const),
      ),
    );
    this.returned = Int32Array.from(away.flatMap(({ wires }) => wires.map(([, source]) => source)));
    this.shared = Int32Array.from(
      parts.flatMap(({ wires, ramps }) =>
        ramps.length > 0 ? wires.map(([, b]) => signals.at(b)) : [],
      ),
    );
    this.shareAddress = share.byteOffset;
    this.ear = new Ear(arena, SILENCE);
    this.alone = signals.buffers.map((buffer) => [buffer]);
    this.resting = new Uint8Array(signals.channels);
  }

  seat(source: number, time: BlockTime): void {
    this.strips.seat(source);
    this.preSends.seat(source, time);
    this.postSends.seat(source, time);
  }

  process(time: BlockTime): void {
    const { strips, returned, shared, share } = this;
    const { signals, audible } = this.sources;
    if (returned.length > 0) this.returns.copy();
    for (let i = 0; i < returned.length; i++) audible[returned[i]] = 1;
    for (let i = 0; (share[0] !== 1 || share[1] !== 1) && i < shared.length; i++)
      this.kernels.scale(shared[i], 1, this.shareAddress);
    if (!this.sources.switches.untouched) this.followSwitches();
    strips.update(time);
    if (this.sends.channels > 0) this.sends.clear();
    this.preSends.process(time, audible);
    strips.applyAndMark(signals, audible);
    this.postSends.process(time, audible);
    this.meters.measure(signals);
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
}
