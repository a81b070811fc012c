import type { Cancel, Frames, Player, Seconds, TimecodeLabel } from 'periphon/sdk';
import type { FrameRate } from './rates.js';

export const TIMECODE_STATES = ['stopped', 'locked', 'freewheel', 'generating'] as const;
export type TimecodeState = (typeof TIMECODE_STATES)[number];

/** A pass is one unbroken run of the time code. It ends with a jump or a stop. */
export type TimecodeEvent =
  /** A pass has begun. It takes a few frames to lock, so `from` lies a little way back. */
  | { readonly type: 'pass'; readonly from: Seconds }
  /** Ten times a second in a pass: plan what lies before the frame `until`. */
  | { readonly type: 'tick'; readonly until: Frames }
  | { readonly type: 'stop' }
  /** It stands still, and has been told where it will start: by MTC, or through the generator. */
  | { readonly type: 'park'; readonly at: Seconds; readonly wasRead: boolean };

/**
 * The show's one time: that of the generator while it runs, and otherwise what is read. Times are
 * seconds since the time code's midnight. Its settings are the points below `timecode/`.
 */
export interface Timecode {
  readonly state: TimecodeState;
  readonly rate: FrameRate;
  /** 1 if it keeps step with the sample clock, and 0 while it is stopped. */
  readonly speed: number;
  /** At `clock.now`, or where it was last heard or parked. Undefined before either. */
  readonly time: Seconds | undefined;
  /** Where the pass is on a frame. Undefined while it is stopped. */
  timeAt(frame: Frames): Seconds | undefined;
  /** Runs `action` when this pass reaches a time, as far as can now be told, or not at all. */
  when(time: Seconds, action: () => void): void;
  /** At the present rate. */
  secondsOf(label: TimecodeLabel): Seconds;
  /**
   * Call it on each tick, and it keeps a player in step as if that had begun at the time `from`. It
   * jumps there `afresh`, or if it is far off.
   */
  steer(player: Player, from: Seconds, afresh: boolean): void;
  subscribe(listener: (event: TimecodeEvent) => void): Cancel;
  readonly generator: TimecodeGenerator;
}

export interface TimecodeGenerator {
  /** By default, from where it was stopped. */
  start(from?: TimecodeLabel): void;
  stop(): void;
  /** It runs on from there if it was running. */
  locate(to: TimecodeLabel): void;
}
