import type { BlockContext, Frames, SignalBlock } from 'periphon/sdk';
import { expectAtMost, signalBlock } from 'periphon/sdk';
import { bandParameters, bandsOf, Equaliser } from './equaliser.js';

class Eq implements SignalBlock {
  private fresh = true;

  constructor(private readonly equaliser: Equaliser) {}

  /** Never 0, since a flat band may be turned up later. */
  get tail(): Frames {
    return this.equaliser.tail + 1;
  }

  get state(): readonly Float64Array[] {
    return this.equaliser.state;
  }

  reset(): void {
    this.equaliser.reset();
    this.fresh = true;
  }

  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    context: BlockContext,
  ): void {
    const ramp = this.fresh ? 0 : context.ramp;
    if (ramp !== undefined) this.equaliser.design(context.modulation, true, ramp);
    this.fresh = false;
    this.equaliser.process(inputs[0], outputs[0], context.frames);
  }
}

const idOf = (band: number, field: string): string => (band === 1 ? field : field + band);

export const eq = signalBlock({
  description: 'Eight bands of EQ. The first has plain names, and the others end in their number',
  channels: 'parallel',
  parameters: bandParameters(idOf),
  bands: bandsOf(idOf),
  messages: {},
  create({ args, sampleRate }) {
    expectAtMost(args, 0, 'eq, with its bands as parameters');
    return new Eq(new Equaliser(sampleRate));
  },
});
