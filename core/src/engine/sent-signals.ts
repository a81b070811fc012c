import { BLOCK_FRAMES, LIMITS, type Frames } from '../sdk/index.js';
import type { SharedLayout } from './shared-memory.js';

/** Twice what may be sent ahead, since a render mixes some steps behind its clock. */
const SLOTS = (2 * LIMITS.signalsAhead) / BLOCK_FRAMES;
const LANES = LIMITS.signalOutputs;

/** What plugins have sent for the outputs, by block number. Memory that is never written costs nothing. */
export class SentSignals {
  /** By lane, its hardware output, from 1. Lanes are taken in order, and kept. */
  private readonly channels: Int32Array;
  /** By slot, the inverse of its block's number, as in a `BlockRing`. */
  private readonly tags: Int32Array;
  private readonly samples: Float32Array;

  constructor(layout: SharedLayout) {
    this.channels = layout.ints(LANES);
    this.tags = layout.ints(LANES * SLOTS);
    this.samples = layout.floats(LANES * SLOTS * BLOCK_FRAMES);
  }

  write(channel: number, frame: Frames, samples: Float32Array): void {
    const lane = this.channels.findIndex((taken) => taken === channel || taken === 0);
    for (let at = 0; at < samples.length; at += BLOCK_FRAMES) {
      const block = ((frame + at) / BLOCK_FRAMES) | 0;
      const slot = lane * SLOTS + (block & (SLOTS - 1));
      this.samples.set(samples.subarray(at, at + BLOCK_FRAMES), slot * BLOCK_FRAMES);
      Atomics.store(this.tags, slot, ~block);
    }
    Atomics.store(this.channels, lane, channel);
  }

  /** Adds one block to `width` interleaved channels. */
  addTo(interleaved: Float32Array, width: number, block: number): void {
    const { channels, samples } = this;
    for (let lane = 0; lane < LANES && channels[lane] > 0; lane++) {
      const slot = lane * SLOTS + (block & (SLOTS - 1));
      if (Atomics.load(this.tags, slot) !== ~block) continue;
      for (let i = 0, to = channels[lane] - 1; i < BLOCK_FRAMES; i++, to += width)
        interleaved[to] += samples[slot * BLOCK_FRAMES + i];
    }
  }
}
