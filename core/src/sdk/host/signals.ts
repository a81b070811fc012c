import type { Frames } from '../units.js';
import type { Cancel } from './clock.js';

/**
 * Audio that is data, such as time code, between the device and the host process. It is too slow a
 * way for sound that is to be heard, which is a patch's job.
 */
export interface Signals {
  /**
   * A listener has been given a frame before the clock is this far beyond it. So what it schedules
   * `lag` after a sample lands on the same frame in a render as in a show.
   */
  readonly lag: Frames;
  /** From a sound reaching an input until that same frame is heard at the outputs. 0 in a render. */
  readonly roundTrip: Frames;
  /**
   * Gives a system input, from 1, as it arrives before its strip, in pieces of any length. `frame` is
   * that of the first sample. While the device is away there are none.
   */
  listen(input: number, listener: (samples: Float32Array, frame: Frames) => void): Cancel;
  /**
   * Adds whole blocks to a system output, from 1, past its strip, the master and the limiter. They
   * replace what was sent for those frames. Send them up to `LIMITS.signalsAhead` before they are due.
   */
  send(output: number, frame: Frames, samples: Float32Array): void;
}
