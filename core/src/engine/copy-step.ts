import { Wires, type Arena, type Bus } from './arena.js';
import type { Step } from './steps.js';
import type { Part, Ramp } from './sum.js';
import type { BlockTime } from './time.js';

/**
 * A sum that is a plain copy of its first part for as long as that part's ramp is at 1: the one after
 * an insert that is not bypassed, or the one before an insert whose build has the whole share. With an
 * insert on each of 128 sources, working out the gains in every block took 2 to 3% of a core for each.
 */
export class CopyStep implements Step {
  private readonly ramp: Ramp;
  private readonly wires: Wires;

  private constructor(
    arena: Arena,
    { from, wires, ramps }: Part,
    output: Bus,
    private readonly sum: Step,
  ) {
    [this.ramp] = ramps;
    this.wires = new Wires(
      arena,
      wires.map(([a, b]) => [from[a].byteOffset, output.at(b)]),
    );
  }

  /** Just `sum`, unless `first` fills every channel under no other gain than one ramp. */
  static around(sum: Step, arena: Arena, first: Part, output: Bus): Step {
    const { wires, gain, ramps } = first;
    const fills = wires.length === output.channels && wires.every(([, to], c) => to === c);
    return fills && gain === 1 && ramps.length === 1
      ? new CopyStep(arena, first, output, sum)
      : sum;
  }

  process(time: BlockTime): void {
    if (this.ramp[0] === 1 && this.ramp[1] === 1) this.wires.copy();
    else this.sum.process(time);
  }
}
