import { BLOCK_FRAMES, type Frames, type Seconds } from '../sdk/index.js';
import type { Tap } from './tap.js';

/** Covers a heartbeat, and the time by which a show runs its scheduled actions early. */
export const LISTENING_LAG: Seconds = 0.1;

/** A stretch of the inputs that plugins listen to. */
export interface HeardInputs {
  readonly type: 'heard';
  readonly frame: Frames;
  /** By hardware input, from 0. */
  readonly channels: ReadonlyMap<number, Float32Array>;
}

/** From one block edge to another. What the tap lacks, or is no number, is silence. */
export function hearInputs(
  tap: Tap,
  wanted: readonly number[],
  frame: Frames,
  until: Frames,
): HeardInputs {
  const stride = tap.channels;
  const pick = (channel: number): [number, Float32Array] => {
    const samples = new Float32Array(until - frame);
    for (let at = 0; channel < stride && at < samples.length; at += BLOCK_FRAMES) {
      const block = tap.read(((frame + at) / BLOCK_FRAMES) | 0);
      if (typeof block === 'string') continue;
      for (let i = 0, from = channel; i < BLOCK_FRAMES; i++, from += stride)
        samples[at + i] = Number.isFinite(block[from]) ? block[from] : 0;
    }
    return [channel, samples];
  };
  return { type: 'heard', frame, channels: new Map(wanted.map(pick)) };
}
