import type { Arena, Bus } from './arena.js';
import { EarlySends } from './early-inputs.js';
import type { Sources } from './sources.js';
import { SparseCrosspoints } from './sparse-crosspoints.js';
import type { Ramp } from './sum.js';
import type { BlockTime } from './time.js';

/** Levels from the system inputs straight to a project's auxes, sources and mixes. */
export class InputSends {
  readonly toAux: SparseCrosspoints;
  readonly earlyToAux: EarlySends;
  readonly toSources: SparseCrosspoints;
  readonly toMixes: SparseCrosspoints;

  constructor(
    arena: Arena,
    private readonly inputs: Bus,
    private readonly sources: Sources,
    { aux, mixes }: { readonly aux: number; readonly mixes: number },
  ) {
    this.toAux = new SparseCrosspoints(arena, inputs.channels, aux);
    this.earlyToAux = new EarlySends(arena, inputs.channels, aux);
    this.toSources = new SparseCrosspoints(arena, inputs.channels, sources.signals.channels);
    this.toMixes = new SparseCrosspoints(arena, inputs.channels, mixes);
  }

  /** A file at rest does not write to its buffer, so the last block's input would stay there. */
  clearSources(): void {
    this.toSources.clear(this.sources.buffers);
  }

  addToSources(time: BlockTime): void {
    const { buffers, audible } = this.sources;
    this.toSources.add(time, this.inputs.buffers, buffers, undefined, audible);
  }

  addToAux(bus: Bus, time: BlockTime, share?: Ramp): void {
    this.toAux.add(time, this.inputs.buffers, bus.buffers, share);
    this.earlyToAux.addTo(bus, time, share);
  }

  addToMixes(bus: Bus, time: BlockTime, share?: Ramp): void {
    this.toMixes.add(time, this.inputs.buffers, bus.buffers, share);
  }
}
