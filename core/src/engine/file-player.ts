import { BLOCK_FRAMES, type Frames } from '../sdk/index.js';
import { SEQUENCE } from './command-queue.js';
import { Field } from './commands.js';
import { PAGE_FRAMES, type PageCache } from './page-cache.js';
import type { Voice } from './signals.js';
import type { BlockTime } from './time.js';

/** Plays a file. Its playhead is a function of the clock, so a new chain picks it up exactly. */
export class FilePlayer implements Voice {
  /** Blocks in which the disk had not delivered. */
  misses = 0;
  private playing = false;
  /** The playhead is at `position` on frame `anchor`. */
  private position: Frames = -0;
  private anchor: Frames = -0;
  private sequence = -0;
  /** Rises to 1 after a start in mid-file. */
  private level = 1;
  /** The file frame that `read` starts from. */
  private cursor: Frames = -0;
  /** The fade-out of what was playing before the last change, mixed into the coming blocks. */
  private readonly tail: Float32Array;
  private readonly scratch: Float32Array;
  private tailAt: number;

  constructor(
    private readonly cache: PageCache,
    private readonly frames: Frames,
    private readonly loop: boolean,
    private readonly mayWait: boolean,
    glide: number,
  ) {
    this.tail = new Float32Array(glide * BLOCK_FRAMES);
    this.scratch = this.tail.slice();
    this.tailAt = this.tail.length;
  }

  transport(record: Float64Array, time: BlockTime): void {
    if (record[SEQUENCE] < this.sequence) return;
    this.sequence = record[SEQUENCE];
    if (this.playing && !time.first) this.fadeOut(time);
    this.playing = record[Field.to] > 0;
    this.position = record[Field.from];
    this.anchor = record[Field.start];
    // A start that arrives a little late is played late, rather than without its attack.
    if (this.position === 0 && !time.first) this.anchor = Math.max(this.anchor, time.frame);
    this.level = this.position > 0 && !time.first ? 0 : 1;
    this.cache.want((this.position / PAGE_FRAMES) | 0);
  }

  fill(buffer: Float32Array, time: BlockTime): boolean {
    const { tail } = this;
    let sounds = this.playing && this.seek(time);
    if (sounds) this.read(buffer, time);
    else buffer.fill(0);
    if (sounds && this.level < 1) {
      for (let i = 0; i < BLOCK_FRAMES; i++) buffer[i] *= Math.min(this.level + i / tail.length, 1);
      this.level += BLOCK_FRAMES / tail.length;
    }
    if (this.tailAt < tail.length) {
      for (let i = 0; i < BLOCK_FRAMES; i++) buffer[i] += tail[this.tailAt++];
      sounds = true;
    }
    return sounds;
  }

  /** Returns whether there is anything left to play. */
  private seek(time: BlockTime): boolean {
    this.cursor = this.position + time.frame - this.anchor;
    if (this.loop && this.cursor > 0)
      this.cursor -= Math.floor(this.cursor / this.frames) * this.frames;
    return this.cursor < this.frames && this.frames > 0;
  }

  private read(out: Float32Array, time: BlockTime): void {
    const { cache, frames } = this;
    const { samples } = cache;
    let { cursor } = this;
    let i = 0;
    for (const early = Math.min(this.anchor - time.frame, out.length); i < early; cursor++)
      out[i++] = 0;
    while (i < out.length && (cursor < frames || this.loop)) {
      if (cursor >= frames) cursor = 0;
      const page = (cursor / PAGE_FRAMES) | 0;
      cache.want(page);
      if (this.mayWait) cache.waitFor(page);
      if (!cache.holds(page)) {
        this.misses++;
        this.level = 0;
        break;
      }
      const within = (cursor - page * PAGE_FRAMES) | 0;
      const count = Math.min(out.length - i, PAGE_FRAMES - within, frames - cursor) | 0;
      for (let at = cache.offsetOf(page) + within, end = i + count; i < end;)
        out[i++] = samples[at++];
      cursor += count;
    }
    while (i < out.length) out[i++] = 0;
  }

  private fadeOut(time: BlockTime): void {
    if (!this.seek(time)) return;
    const { tail, scratch, tailAt } = this;
    this.read(scratch, time);
    const level = Math.min(this.level, 1);
    for (let i = 0; i < tail.length; i++) {
      const earlier = tailAt + i < tail.length ? tail[tailAt + i] : 0;
      tail[i] = earlier + scratch[i] * level * (1 - i / tail.length);
    }
    this.tailAt = 0;
  }
}
