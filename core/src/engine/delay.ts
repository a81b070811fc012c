import { BLOCK_FRAMES, type Frames } from '../sdk/index.js';

/** A delay of whole frames that changes its length by crossfading. */
export class Delay {
  /** The length to move to. */
  wanted: Frames = 0;
  private readonly line: Float32Array;
  private head = 0;
  /** How much of the past the line holds: it is not fed while the delay is 0. */
  private filled: Frames = 0;
  private current: Frames = 0;
  private next: Frames = 0;
  private progress: Frames = 0;

  constructor(
    longest: Frames,
    private readonly crossfade: Frames,
  ) {
    this.line = new Float32Array(2 ** Math.ceil(Math.log2(longest + BLOCK_FRAMES)));
  }

  get idle(): boolean {
    return this.wanted === 0 && this.current === 0 && this.next === 0;
  }

  /** For the start of a show, whose past is silence. */
  snap(): void {
    this.current = this.next = this.wanted;
    this.filled = this.wanted > 0 ? this.line.length : 0;
  }

  process(buffer: Float32Array): void {
    const { line, head, current, crossfade } = this;
    const mask = line.length - 1;
    // Fading to a tap that is still empty would end in a step when the sound reached it.
    if (this.next === current && this.wanted <= this.filled) this.next = this.wanted;
    const { next, progress } = this;
    for (let i = 0; i < BLOCK_FRAMES; i++) {
      line[(head + i) & mask] = buffer[i];
      const old = line[(head + i - current) & mask];
      buffer[i] =
        next === current
          ? old
          : old + ((line[(head + i - next) & mask] - old) * (progress + i)) / crossfade;
    }
    this.head = (head + BLOCK_FRAMES) & mask;
    this.filled = Math.min(this.filled + BLOCK_FRAMES, line.length);
    if (next !== current && (this.progress += BLOCK_FRAMES) >= crossfade) {
      this.current = next;
      this.progress = 0;
    }
    if (this.idle) this.filled = 0;
  }
}
