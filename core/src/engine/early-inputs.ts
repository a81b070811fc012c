import { Bus, type Arena } from './arena.js';
import type { LaneGroup } from './lanes.js';
import type { BlockRing } from './shared-memory.js';
import { SparseCrosspoints } from './sparse-crosspoints.js';
import type { Ramp } from './sum.js';
import type { BlockTime } from './time.js';

// The early inputs are the system inputs after their processing, and before their faders.

/** Hands them to the other stages, from the first command of its group on. Most shows send none. */
export class EarlyTap implements LaneGroup {
  private wanted = false;

  constructor(private readonly ring: BlockRing) {}

  apply(): void {
    this.wanted = true;
  }

  take(inputs: Bus, time: BlockTime): void {
    if (this.wanted) this.ring.write(time.block, inputs.bytes);
  }
}

/** Levels from them to some channels. */
export class EarlySends {
  readonly levels: SparseCrosspoints;
  private readonly inputs: Bus;
  private arrived = false;

  constructor(arena: Arena, inputs: number, outputs: number) {
    this.levels = new SparseCrosspoints(arena, inputs, outputs);
    this.inputs = new Bus(arena, outputs > 0 ? inputs : 0);
  }

  read(ring: BlockRing, time: BlockTime): void {
    this.arrived = this.levels.count > 0 && ring.holds(time.block);
    if (this.arrived) ring.read(time.block, this.inputs.bytes);
  }

  /** The tap may hear of a level some blocks after this does, so the fade-in waits for it. */
  addTo(output: Bus, time: BlockTime, share?: Ramp): void {
    if (this.arrived) this.levels.add(time, this.inputs.buffers, output.buffers, share);
  }
}
