import { DEEPEST } from 'periphon-insert-dynamics/blocks';
import type { BlockContext, BlockSetup, Frames, Milliseconds, SignalBlock } from 'periphon/sdk';
import { boolean, signalBlock } from 'periphon/sdk';
import { bandParameters, bandsOf, Equaliser } from './equaliser.js';
import { DYNAMICS_PARAMETERS, StripDynamics } from './strip-dynamics.js';
import { TimedDelay, timeParameter } from './timed-delay.js';

const LONGEST: Milliseconds = 2000;
const idOf = (band: number, field: string): string => `eq/${band}/${field}`;
const PARAMETERS = {
  ...bandParameters(idOf),
  'eq/enabled': boolean({ default: true }),
  delay: timeParameter(LONGEST, 0),
  'delay/enabled': boolean({ default: true }),
  ...DYNAMICS_PARAMETERS,
};
const [EQ_ENABLED, DELAY, DELAY_ENABLED] = ['eq/enabled', 'delay', 'delay/enabled'].map((id) =>
  Object.keys(PARAMETERS).indexOf(id),
);
const DYNAMICS = DELAY_ENABLED + 1;

class Strip implements SignalBlock {
  readonly modulationOutputs = [
    { name: 'dynamics/reduction', min: 0, max: DEEPEST, unit: 'dB', meter: true },
  ];
  private delay!: TimedDelay;
  private fresh = true;

  constructor(
    private readonly equaliser: Equaliser,
    private readonly dynamics: StripDynamics,
  ) {}

  get transparent(): boolean {
    return this.delay.line.transparent && this.equaliser.transparent && this.dynamics.transparent;
  }

  get tail(): Frames {
    return this.equaliser.tail + this.delay.line.tail + 1;
  }

  prepare(setup: BlockSetup): void {
    this.delay = new TimedDelay(LONGEST, setup);
  }

  reset(): void {
    this.equaliser.reset();
    this.delay.reset();
    this.fresh = true;
  }

  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    context: BlockContext,
  ): void {
    const { equaliser, dynamics, delay } = this;
    const { modulation, frames } = context;
    const ramp = this.fresh ? 0 : context.ramp;
    if (ramp !== undefined) {
      equaliser.design(modulation, modulation[EQ_ENABLED] > 0, ramp);
      dynamics.design(modulation, this.fresh);
      delay.follow(modulation, DELAY, modulation[DELAY_ENABLED] > 0);
    }
    this.fresh = false;
    equaliser.process(inputs[0], outputs[0], frames);
    dynamics.process(inputs[0], outputs[0], context);
    if (!delay.line.transparent) delay.process(outputs[0], outputs[0], frames);
  }
}

export const strip = signalBlock({
  description: 'The EQ, dynamics and delay that every input, output and aux has',
  channels: 'parallel',
  parameters: PARAMETERS,
  bands: bandsOf(idOf),
  messages: {},
  create: ({ sampleRate }) =>
    new Strip(new Equaliser(sampleRate), new StripDynamics(DYNAMICS, sampleRate)),
});
