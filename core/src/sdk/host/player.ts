import type { Frames, Seconds } from '../units.js';
import type { Cancel } from './clock.js';

/** A place in a file's performance. What is left out stays as it would have been. */
export interface PlayFrom {
  /** In the file. */
  readonly position?: Seconds;
  /** Of its loop, from 1. */
  readonly lap?: number;
}

/** What a file source would be. */
export interface SourceFacts {
  /** Those that it plays. */
  readonly channels: number;
  /** Of the whole file. */
  readonly duration: Seconds;
  /** As it is played, with its start, end, laps and rate. Infinity if it loops without end. */
  readonly length: Seconds;
}

/**
 * Drives a file source, which it knows by name, so it outlasts swaps and reloads. What it reads is
 * a function of `clock.now`. Pause, stop, rate, loops and devamp are control points below `path`.
 */
export interface Player {
  /** Such as `/Show/source/7`. */
  readonly path: string;
  readonly channels: number;
  /** Of the whole file. */
  readonly duration: Seconds;
  readonly state: 'stopped' | 'playing' | 'paused';
  readonly position: Seconds;
  readonly lap: number;
  /** How far it is from its start, through all laps, in seconds at its own `rate`. */
  readonly elapsed: Seconds;
  readonly pace: number;
  /** The time code at which it is to begin, and whether it is to play without being asked. */
  readonly chase: string | undefined;
  readonly autoplay: boolean;
  /** When it will end, or did end or was stopped. Infinity if endless, paused or never started. */
  readonly endsAt: Frames;
  /** The first frame on which a start is sure to be heard. It is later for one that has just joined. */
  readonly readyAt: Frames;
  /** Leaves it paused at a place, and resolves once that is in memory. Its own start always is. */
  prepare(from: PlayFrom): Promise<void>;
  /**
   * Plays it from the place given, or from where it is paused, or else from its start, at the level
   * and position that it has by then. Returns the frame on which it is first heard: `at`, or the
   * soonest that is sure to be on time. Starts in one turn of the event loop share that frame, and
   * stay sample-locked. With `at` in the past, it comes in where it would have been by now.
   * So does one that a stalled machine delays, unless it `slips`: then it is heard late, and whole.
   */
  start(options?: PlayFrom & { readonly at?: Frames; readonly slips?: boolean }): Frames;
  /**
   * For following another clock: plays on from `elapsed`, with a crossfade from where it was. Below 0
   * it starts that much later, and beyond its end it stops.
   */
  locate(elapsed: Seconds, pace: number): void;
  /** Multiplies its rate, by 0.25 to 4, with no break in the sound and until it stops. */
  setPace(pace: number): void;
  /** Calls `action` once, on the frame at which it ends, is stopped or leaves, however that moves. */
  onEnd(action: () => void): Cancel;
}
