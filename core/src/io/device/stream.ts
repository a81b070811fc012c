import type { Frames, Hertz } from '../../sdk/index.js';

export interface DeviceOptions {
  /** Exactly as `listDevices` gives it, or `none`. */
  readonly name: string;
  readonly outputs: number;
  readonly inputs: number;
  readonly sampleRate: Hertz;
  /** The size of a buffer. */
  readonly frames: Frames;
  /** How many buffers wait for the device, besides the one that is being handed over. */
  readonly queue: number;
}

/** It has no `close`, since closing a lost device hangs: it lasts until its process is killed. */
export interface DeviceStream {
  /** Interleaved; one buffer each. */
  readonly input: Float32Array;
  readonly output: Float32Array;
  /**
   * Queues `output`, and resolves when the device has room for the next and `input` holds fresh
   * samples. The first call starts the stream, behind `queue` buffers of silence. Make one call at
   * a time. If the device is lost it never resolves, so watch it from another process.
   */
  exchange(): Promise<void>;
  /** How often the device has run dry. */
  readonly underruns: number;
  /** From an `exchange` resolving until the device takes the next `output`. */
  readonly latency: Frames;
}

/** The buffers that every kind of stream has. */
export abstract class BufferedStream implements DeviceStream {
  readonly input: Float32Array;
  readonly output: Float32Array;
  readonly latency: Frames;
  underruns = 0;

  constructor({ inputs, outputs, frames, queue }: DeviceOptions) {
    this.input = new Float32Array(inputs * frames);
    this.output = new Float32Array(outputs * frames);
    this.latency = (queue + 1) * frames;
  }

  abstract exchange(): Promise<void>;
}
