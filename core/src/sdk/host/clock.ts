import type { Frames, Hertz } from '../units.js';

export type Cancel = () => void;

/** The sample clock. Use it instead of timers, and a render lands on the same frames as a show. */
export interface Clock {
  readonly sampleRate: Hertz;
  /** The frame at which a change made now takes effect. */
  readonly now: Frames;
  /**
   * Runs `action` with `now` at `frame`; a frame that has passed means at once. Live, it is called
   * slightly ahead of time, so that its changes reach the engine before they are due.
   */
  at(frame: Frames, action: () => void): Cancel;
  /**
   * Runs `action` at once, with `now` at `frame` unless that has passed. Given a player's `readyAt`,
   * the file that it starts shares one frame with its fades and waits.
   */
  asOf(frame: Frames, action: () => void): void;
  /** Does slow work, such as reading a file. A show plays on; a render stands still until it is done. */
  hold<T>(work: () => Promise<T>): Promise<T>;
  /** The frame that is heard at a wall-clock time, in milliseconds since 1970. */
  frameAt(time: number): Frames;
}
