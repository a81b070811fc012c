import type { Frames } from '../units.js';

/** A delay of whole frames that changes its length by crossfading. No method allocates. */
export class Delay {
  /** The length to move to, up to the constructor's `longest`. */
  wanted: Frames;
  private readonly line: Float32Array;
  private head = 0;
  /** How much of the past the line holds: it need not be fed while it is transparent. */
  private filled: Frames = 0;
  private current: Frames = 0;
  private next: Frames = 0;
  private progress: Frames = 0;
  private crossfade: Frames = 1;
  /** A line that was never fed is not cleared, so that its memory is never paged in. */
  private used = false;

  /** It starts at `length`, after a silent past. */
  constructor(longest: Frames, length: Frames = longest) {
    this.line = new Float32Array(2 ** Math.ceil(Math.log2(longest + 1)));
    this.wanted = length;
    this.reset();
  }

  /** Whether it passes its input untouched, and will go on doing so. */
  get transparent(): boolean {
    return this.wanted === 0 && this.current === 0 && this.next === 0;
  }

  get tail(): Frames {
    return Math.max(this.wanted, this.current, this.next);
  }

  /** Forgets past audio, and takes the wanted length at once. */
  reset(): void {
    if (this.used) this.line.fill(0);
    this.used = false;
    this.current = this.next = this.wanted;
    this.progress = 0;
    this.filled = this.wanted > 0 ? this.line.length : 0;
  }

  /** `input` and `output` may be one buffer. A change of length that starts now takes `crossfade`. */
  process(input: Float32Array, output: Float32Array, frames: Frames, crossfade: Frames = 1): void {
    const { line, head, current } = this;
    const mask = line.length - 1;
    // Fading to a tap that is still empty would end in a step when the sound reached it.
    if (this.next === current && this.wanted <= this.filled) {
      this.next = this.wanted;
      this.crossfade = crossfade;
    }
    const { next, progress } = this;
    for (let i = 0; i < frames; i++) {
      line[(head + i) & mask] = input[i];
      const old = line[(head + i - current) & mask];
      output[i] =
        next === current
          ? old
          : old +
            (line[(head + i - next) & mask] - old) * Math.min((progress + i) / this.crossfade, 1);
    }
    this.used = true;
    this.head = (head + frames) & mask;
    this.filled = Math.min(this.filled + frames, line.length);
    if (next !== current && (this.progress += frames) >= this.crossfade) {
      this.current = next;
      this.progress = 0;
    }
    if (this.transparent) this.filled = 0;
  }
}
