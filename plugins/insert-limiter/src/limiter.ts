import type { BlockContext, Decibels, Hertz, Milliseconds, SignalBlock } from 'periphon/sdk';
import { BLOCK_FRAMES } from 'periphon/sdk';
import { pool, type Kernels } from './kernels.js';

/** Longer than half a cycle of 20 Hz, so that the gain does not ripple with a low tone. */
const HOLD: Milliseconds = 30;
const RELEASE: Milliseconds = 80;
/** The gains and the ceiling of the block that leaves, then the peak and ceiling of the next. */
const [FROM, TO, CEILING, PEAK, NEXT_CEILING, CONTROLS_LENGTH] = [0, 1, 2, 3, 4, 16];
/** Which slot fills next, the blocks left to hold, the ceiling in dB, and two gains. */
const [TURN, HELD, LEVEL, ALLOWED, GAIN, MEMORY_LENGTH] = [0, 1, 2, 3, 4, 5];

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
  readonly modulationOutputs = [
    { name: 'gain', min: 0, max: 1 },
    { name: 'reduction', min: 0, max: 120, unit: 'dB', meter: true },
  ];
  readonly state: readonly ArrayBufferView[];
  private readonly kernels: Kernels;
  private readonly controls: Float32Array;
  private readonly memory = new Float64Array(MEMORY_LENGTH);
  private readonly address: number;
  private readonly hold: number;
  private readonly recovery: number;
  private readonly slots: readonly Slot[];

  constructor(
    readonly outputs: number,
    sampleRate: Hertz,
    private readonly parameters: { readonly ceiling: Decibels },
  ) {
    const size = outputs * BLOCK_FRAMES;
    const [kernels, samples] = pool.build(
      ({ kernels, floats }) => [kernels, floats(CONTROLS_LENGTH + 2 * size)] as const,
    );
    this.kernels = kernels;
    this.state = [samples, this.memory];
    this.controls = samples.subarray(0, CONTROLS_LENGTH);
    this.address = samples.byteOffset;
    this.slots = [CONTROLS_LENGTH, CONTROLS_LENGTH + size].map((at) =>
      slotOf(samples.subarray(at, at + size)),
    );
    const blockMs = (1000 * BLOCK_FRAMES) / sampleRate;
    this.hold = Math.max(1, Math.round(HOLD / blockMs));
    this.recovery = 1 - Math.exp(-blockMs / RELEASE);
  }

  reset(): void {
    const { memory } = this;
    this.controls.fill(1);
    this.slots[1].samples.fill(0);
    memory[TURN] = memory[HELD] = 0;
    memory[LEVEL] = NaN;
    memory[ALLOWED] = memory[GAIN] = 1;
  }

  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    context: BlockContext,
  ): void {
    const { controls, kernels, address, memory, slots } = this;
    const { packed } = context;
    const turn = memory[TURN] | 0;
    const arriving = slots[turn];
    const leaving = slots[1 - turn];
    memory[TURN] = 1 - turn;
    if (packed) arriving.samples.set(packed.inputs);
    else for (let c = 0; c < inputs.length; c++) arriving.channels[c].set(inputs[c]);
    kernels.peak(arriving.address, inputs.length, address + 4 * PEAK);
    this.moveGain();
    if (controls[FROM] < 1 || controls[TO] < 1)
      kernels.limit(leaving.address, inputs.length, address);
    if (packed) packed.outputs.set(leaving.samples);
    else for (let c = 0; c < outputs.length; c++) outputs[c].set(leaving.channels[c]);
    context.modulationOut[0] = controls[TO];
    context.modulationOut[1] = controls[TO] < 1 ? -20 * Math.log10(controls[TO]) : 0;
  }

  private moveGain(): void {
    const { controls, memory } = this;
    controls[CEILING] = controls[NEXT_CEILING];
    if (memory[LEVEL] !== this.parameters.ceiling) {
      memory[LEVEL] = this.parameters.ceiling;
      const ceiling = (controls[NEXT_CEILING] = Math.exp(memory[LEVEL] * (Math.LN10 / 20)));
      // Rounding to a float must not lift it.
      if (controls[NEXT_CEILING] > ceiling) controls[NEXT_CEILING] *= 1 - 2 ** -23;
    }
    const ahead =
      controls[PEAK] > controls[NEXT_CEILING] ? controls[NEXT_CEILING] / controls[PEAK] : 1;
    const most = Math.min(ahead, memory[ALLOWED]);
    memory[ALLOWED] = ahead;
    if (most < 1 && most < memory[GAIN] * 1.01) memory[HELD] = this.hold;
    if (memory[HELD] > 0) memory[HELD]--;
    else
      memory[GAIN] = memory[GAIN] > 0.9999 ? 1 : memory[GAIN] + (1 - memory[GAIN]) * this.recovery;
    memory[GAIN] = Math.min(memory[GAIN], most);
    controls[FROM] = controls[TO];
    controls[TO] = memory[GAIN];
  }
}
