import type { EngineFormat } from '../graph/chain-spec.js';
import { BLOCK_FRAMES, type Frames, type Hertz, type Milliseconds } from '../sdk/index.js';

export function blocksIn(time: Milliseconds, sampleRate: Hertz): number {
  return Math.max(1, Math.round((time * sampleRate) / 1000 / BLOCK_FRAMES));
}

/** The first block edge at or after a frame. */
export function nextEdge(frame: Frames): Frames {
  return Math.ceil(frame / BLOCK_FRAMES) * BLOCK_FRAMES;
}

/**
 * The block being rendered. It is passed by reference, since after twelve hours a frame number is
 * too large to cross a call without being boxed.
 */
export class BlockTime {
  frame: Frames = -0;
  /** Counts blocks modulo 2³², as shared counters do. */
  block = 0;
  /** The frame on which the project was loaded. */
  epoch: Frames = -0;
  /** In the first block, everything starts at its target. */
  first = true;
  readonly sampleRate: Hertz;
  /** How many blocks a jump is spread over. */
  readonly glide: number;

  constructor({ sampleRate, smoothing }: Pick<EngineFormat, 'sampleRate' | 'smoothing'>) {
    this.sampleRate = sampleRate;
    this.glide = blocksIn(smoothing, sampleRate);
  }

  seek(frame: Frames): void {
    this.frame = frame;
    this.block = (frame / BLOCK_FRAMES) | 0;
  }

  skip(blocks: number): void {
    this.frame += blocks * BLOCK_FRAMES;
    this.block = (this.block + blocks) | 0;
  }

  step(): void {
    this.skip(1);
    this.first = false;
  }
}
