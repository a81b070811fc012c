import type { BlockContext, Frames, SignalBlock } from 'periphon/sdk';
import { Slot, STEP, type Envelopes } from './envelopes.js';
import { DEEPEST } from './parameters.js';

type Call = Pick<BlockContext, 'frames' | 'ramp' | 'sidechain' | 'modulationOut'>;

/** Listens to a key, which is its input or a side-chain, and applies the gains that follow. */
export class Dynamics implements SignalBlock {
  readonly tail = 0;
  readonly modulationOutputs = [
    { name: 'reduction', min: 0, max: DEEPEST, unit: 'dB', meter: true },
  ];
  readonly state: readonly ArrayBufferView[];
  /** How far into a step it is. */
  private readonly phase = new Int32Array(1);

  constructor(
    readonly outputs: number,
    private readonly envelopes: Envelopes,
  ) {
    this.state = [envelopes.values, this.phase];
  }

  reset(): void {
    this.envelopes.reset();
    this.phase[0] = 0;
  }

  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    { frames, ramp, sidechain, modulationOut }: Call,
  ): void {
    const { envelopes, phase } = this;
    if (ramp !== undefined) envelopes.retime();
    for (let from = 0; from < frames;) {
      const to = Math.min(frames, from + STEP - phase[0]);
      this.listen(sidechain ?? inputs, from, to);
      this.apply(inputs, outputs, from, to);
      phase[0] = (phase[0] + to - from) % STEP;
      if (phase[0] === 0) envelopes.advance();
      from = to;
    }
    modulationOut[0] = 0;
    for (let c = 0; c < inputs.length; c++) {
      const reduction = envelopes.values[c * Slot.length + Slot.reduction];
      if (reduction > modulationOut[0]) modulationOut[0] = reduction;
    }
  }

  /** A key with as many channels as the input gives each its own. Any other is heard by all. */
  private listen(key: readonly Float32Array[], from: Frames, to: Frames): void {
    const { values } = this.envelopes;
    const paired = key.length === this.outputs;
    for (let k = 0; k < key.length; k++) {
      const samples = key[k];
      const at = (paired ? k * Slot.length : 0) + Slot.peak;
      let peak = values[at];
      for (let i = from; i < to; i++) if (Math.abs(samples[i]) > peak) peak = Math.abs(samples[i]);
      values[at] = peak;
    }
    for (let c = 1; !paired && c < this.outputs; c++)
      values[c * Slot.length + Slot.peak] = values[Slot.peak];
  }

  private apply(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    from: Frames,
    to: Frames,
  ): void {
    const { values } = this.envelopes;
    for (let c = 0, at = 0; c < inputs.length; c++, at += Slot.length) {
      const input = inputs[c];
      const output = outputs[c];
      const rise = values[at + Slot.rise];
      let gain = values[at + Slot.gain];
      for (let i = from; i < to; i++) output[i] = input[i] * (gain += rise);
      values[at + Slot.gain] = gain;
    }
  }
}
