import type { BlockContext, Decibels, Hertz, Milliseconds, SignalBlock } from 'periphon/sdk';
import { BLOCK_FRAMES } from 'periphon/sdk';
import { allocate, type Kernels } from './kernels.js';

/** Longer than half a cycle of 20 Hz, so that the gain does not ripple with a low tone. */
const HOLD: Milliseconds = 30;
const RELEASE: Milliseconds = 80;
/** The gains and the ceiling of the block that leaves, then the peak and ceiling of the next. */
const [FROM, TO, CEILING, PEAK, NEXT_CEILING, STATE_LENGTH] = [0, 1, 2, 3, 4, 16];

/** One block of every channel. */
interface Slot {
  readonly address: number;
  readonly samples: Float32Array;
  readonly channels: readonly Float32Array[];
}

function slotOf(samples: Float32Array): Slot {
  const channels = Array.from({ length: samples.length / BLOCK_FRAMES }, (_, c) =>
    samples.subarray(c * BLOCK_FRAMES, (c + 1) * BLOCK_FRAMES),
  );
  return { address: samples.byteOffset, samples, channels };
}

/**
 * One gain for all channels, so that limiting moves no image. It looks one block ahead, and ramps
 * to a gain that suits both blocks, so no sample passes the ceiling. Below it the gain is exactly 1.
 */
export class Limiter implements SignalBlock {
  readonly latency = BLOCK_FRAMES;
  readonly tail = 0;
  readonly modulationOutputs = [{ name: 'gain', min: 0, max: 1 }];
  private readonly kernels: Kernels;
  private readonly state: Float32Array;
  private readonly address: number;
  private readonly hold: number;
  private readonly recovery: number;
  private arriving: Slot;
  private leaving: Slot;
  private held = 0;
  private level: Decibels = NaN;
  private allowed = NaN;
  private gain = NaN;

  constructor(
    readonly outputs: number,
    sampleRate: Hertz,
    private readonly parameters: { readonly ceiling: Decibels },
  ) {
    const size = outputs * BLOCK_FRAMES;
    const { kernels, samples } = allocate(STATE_LENGTH + 2 * size);
    this.kernels = kernels;
    this.state = samples.subarray(0, STATE_LENGTH);
    this.address = samples.byteOffset;
    this.arriving = slotOf(samples.subarray(STATE_LENGTH, STATE_LENGTH + size));
    this.leaving = slotOf(samples.subarray(STATE_LENGTH + size));
    const blockMs = (1000 * BLOCK_FRAMES) / sampleRate;
    this.hold = Math.max(1, Math.round(HOLD / blockMs));
    this.recovery = 1 - Math.exp(-blockMs / RELEASE);
  }

  reset(): void {
    this.state.fill(1);
    this.arriving.samples.fill(0);
    this.held = 0;
    this.level = NaN;
    this.allowed = this.gain = 1;
  }

  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    context: BlockContext,
  ): void {
    const { state, kernels, address, arriving: leaving, leaving: arriving } = this;
    const { packed } = context;
    this.arriving = arriving;
    this.leaving = leaving;
    if (packed) arriving.samples.set(packed.inputs);
    else for (let c = 0; c < inputs.length; c++) arriving.channels[c].set(inputs[c]);
    kernels.peak(arriving.address, inputs.length, address + 4 * PEAK);
    this.moveGain();
    if (state[FROM] < 1 || state[TO] < 1) kernels.limit(leaving.address, inputs.length, address);
    if (packed) packed.outputs.set(leaving.samples);
    else for (let c = 0; c < outputs.length; c++) outputs[c].set(leaving.channels[c]);
    context.modulationOut[0] = state[TO];
  }

  private moveGain(): void {
    const { state } = this;
    state[CEILING] = state[NEXT_CEILING];
    if (this.level !== this.parameters.ceiling) {
      this.level = this.parameters.ceiling;
      const ceiling = (state[NEXT_CEILING] = Math.exp(this.level * (Math.LN10 / 20)));
      // Rounding to a float must not lift it.
      if (state[NEXT_CEILING] > ceiling) state[NEXT_CEILING] *= 1 - 2 ** -23;
    }
    const ahead = state[PEAK] > state[NEXT_CEILING] ? state[NEXT_CEILING] / state[PEAK] : 1;
    const most = Math.min(ahead, this.allowed);
    this.allowed = ahead;
    if (most < 1 && most < this.gain * 1.01) this.held = this.hold;
    if (this.held > 0) this.held--;
    else this.gain = this.gain > 0.9999 ? 1 : this.gain + (1 - this.gain) * this.recovery;
    this.gain = Math.min(this.gain, most);
    state[FROM] = state[TO];
    state[TO] = this.gain;
  }
}
