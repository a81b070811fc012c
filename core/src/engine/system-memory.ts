import { METER_LENGTH } from './meters.js';
import { SentSignals } from './sent-signals.js';
import { BlockRing, SharedLayout, sizeOf } from './shared-memory.js';

/** Both are block numbers: chains render up to `allowed`, and the output has taken all before `mixed`. */
export enum SystemFlag {
  allowed = 0,
  mixed = 1,
}

/** `origin` is the frame at time 0 of `monotonicMs`; as one number, it cannot be read half-written. */
export enum SystemNumber {
  limiterGain = 0,
  busyMs = 1,
  deviceUnderruns = 2,
  allowedFrame = 3,
  origin = 4,
  deviceLatency = 5,
  inputLatency = 6,
  inputLost = 7,
}

export interface SystemShape {
  readonly slots: number;
  readonly inputs: number;
  readonly outputs: number;
}

export interface SharedSystem {
  readonly shape: SystemShape;
  readonly buffer: SharedArrayBuffer;
}

/** What the thread that runs the input and output stages shares with the others. */
export class SystemMemory {
  readonly flags: Int32Array;
  readonly numbers: Float64Array;
  /** Each channel's level, and then each one's gain reduction. */
  readonly inputMeters: Float32Array;
  readonly outputMeters: Float32Array;
  readonly inputs: BlockRing;
  /** Before their faders. It is written only once something has asked for it. */
  readonly earlyInputs: BlockRing;
  readonly signals: SentSignals;

  private constructor(layout: SharedLayout, shape: SystemShape) {
    this.flags = layout.ints(sizeOf(SystemFlag));
    this.numbers = layout.doubles(sizeOf(SystemNumber));
    this.inputMeters = layout.floats(2 * shape.inputs * METER_LENGTH);
    this.outputMeters = layout.floats(2 * shape.outputs * METER_LENGTH);
    this.inputs = new BlockRing(layout, shape.slots, shape.inputs);
    this.earlyInputs = new BlockRing(layout, shape.slots, shape.inputs);
    this.signals = new SentSignals(layout);
  }

  static allocate(shape: SystemShape): SharedSystem {
    return { shape, buffer: SharedLayout.allocate((layout) => new SystemMemory(layout, shape)) };
  }

  static open({ shape, buffer }: SharedSystem): SystemMemory {
    return new SystemMemory(new SharedLayout(buffer), shape);
  }
}
