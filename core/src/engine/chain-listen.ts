import { LIMITS } from '../sdk/index.js';
import { Bus, type Arena } from './arena.js';
import type { Sources } from './sources.js';
import { SparseCrosspoints } from './sparse-crosspoints.js';
import type { Ramp } from './sum.js';
import type { BlockTime } from './time.js';

/** What a project gives the listen buses: sources and auxes, after their faders. */
export class ChainListen {
  readonly bus: Bus;
  readonly fromSources: SparseCrosspoints;
  readonly fromAux: SparseCrosspoints;
  private readonly monos: Float32Array[];

  constructor(arena: Arena, { signals }: Sources, aux: number) {
    this.bus = new Bus(arena, LIMITS.listenBuses);
    this.fromSources = new SparseCrosspoints(arena, signals.channels, LIMITS.listenBuses);
    this.fromAux = new SparseCrosspoints(arena, aux, LIMITS.listenBuses);
    this.monos = [...signals.buffers];
  }

  get inUse(): boolean {
    return this.fromSources.count + this.fromAux.count > 0;
  }

  /** Has it take a source's sound from another buffer, such as its fold-down. */
  hear(source: number, buffer: Float32Array): void {
    this.monos[source] = buffer;
  }

  addSources(time: BlockTime, share?: Ramp): void {
    this.fromSources.add(time, this.monos, this.bus.buffers, share);
  }

  addAux(aux: Bus, time: BlockTime, share?: Ramp): void {
    this.fromAux.add(time, aux.buffers, this.bus.buffers, share);
  }
}
