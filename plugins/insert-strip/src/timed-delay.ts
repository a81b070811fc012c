import type { BlockSetup, FloatParameter, Frames, Milliseconds } from 'periphon/sdk';
import { Delay, float } from 'periphon/sdk';

export function timeParameter(max: Milliseconds, initial: Milliseconds): FloatParameter {
  return float({ min: 0, max, default: initial, unit: 'ms', smooth: false });
}

/** A delay on one channel, whose time is a parameter. */
export class TimedDelay {
  readonly line: Delay;
  private readonly framesPerMs: number;
  private readonly crossfade: Frames;
  private fresh = true;

  constructor(
    longest: Milliseconds,
    { sampleRate, smoothing = Math.round(sampleRate / 50) }: BlockSetup,
  ) {
    this.framesPerMs = sampleRate / 1000;
    this.crossfade = smoothing;
    this.line = new Delay(Math.ceil(longest * this.framesPerMs), 0);
  }

  reset(): void {
    this.fresh = true;
  }

  /** The time is `values[index]`: passed as a number, it would be boxed. */
  follow(values: Float32Array, index: number, enabled: boolean): void {
    this.line.wanted = enabled ? Math.round(values[index] * this.framesPerMs) | 0 : 0;
    if (this.fresh) this.line.reset();
    this.fresh = false;
  }

  process(input: Float32Array, output: Float32Array, frames: Frames): void {
    this.line.process(input, output, frames, this.crossfade);
  }
}
