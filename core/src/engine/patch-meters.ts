import type { PatchMeter } from '../graph/patch-meters.js';
import type { Arena } from './arena.js';
import { Meters } from './meters.js';
import type { PatchStep } from './steps.js';
import type { BlockTime } from './time.js';

/** Publishes what patches meter themselves, such as a compressor's gain reduction. */
export class PatchMeters {
  private readonly meters: Meters;

  constructor(
    arena: Arena,
    private readonly declared: readonly PatchMeter[],
    private readonly patches: readonly PatchStep[],
    published: Float32Array,
    time: BlockTime,
  ) {
    this.meters = new Meters(arena, published, time);
  }

  /** Call it once a block. */
  tick(): void {
    const { declared, patches, meters } = this;
    for (let m = 0; m < declared.length; m++)
      meters.note(m, patches[declared[m].patch].stage.modulationOut, declared[m].index);
    meters.tick();
  }
}
