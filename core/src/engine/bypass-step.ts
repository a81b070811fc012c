import { Wires, type Arena, type Bus } from './arena.js';
import type { Step } from './steps.js';
import type { Part, Ramp } from './sum.js';
import type { BlockTime } from './time.js';

/**
 * The sum after an insert, which is a plain copy for as long as the insert is not bypassed. With an
 * insert on each of 128 sources, weighing both ways in every block took 3% of a core.
 */
export class BypassStep implements Step {
  private readonly wet: Ramp;
  private readonly wires: Wires;

  private constructor(
    arena: Arena,
    { from, wires, ramps }: Part,
    output: Bus,
    private readonly sum: Step,
  ) {
    [this.wet] = ramps;
    this.wires = new Wires(
      arena,
      wires.map(([a, b]) => [from[a].byteOffset, output.at(b)]),
    );
  }

  /** Just `sum`, unless the wet part fills every channel under no other gain than its fader's. */
  static around(sum: Step, arena: Arena, wet: Part, output: Bus): Step {
    const { wires, gain, ramps } = wet;
    const fills = wires.length === output.channels && wires.every(([, to], c) => to === c);
    return fills && gain === 1 && ramps.length === 1
      ? new BypassStep(arena, wet, output, sum)
      : sum;
  }

  process(time: BlockTime): void {
    if (this.wet[0] === 1 && this.wet[1] === 1) this.wires.copy();
    else this.sum.process(time);
  }
}
