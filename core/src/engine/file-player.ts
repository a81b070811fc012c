import { BLOCK_FRAMES, type Frames } from '../sdk/index.js';
import { blocksOf, type Channels } from './arena.js';
import { SEQUENCE } from './command-queue.js';
import { Field } from './commands.js';
import { CourseReader } from './course-reader.js';
import { Course, COURSE_LENGTH, COURSE_PART } from './course.js';
import { PAGE_FRAMES, type PageCache } from './page-cache.js';
import type { Voice } from './signals.js';
import type { BlockTime } from './time.js';
import type { Varispeed } from './varispeed.js';

/** Two courses that are closer than this many positions sound as one. */
const SAME_POSITION = 0.01;
/** What is left of a fade-in that arrived late lasts at least this long. */
const LATE_FADE: Frames = 4 * BLOCK_FRAMES;

export interface PlayerSetting {
  readonly varispeed: Varispeed;
  /** A render waits for the disk; a show does not. */
  readonly mayWait: boolean;
  /** How many blocks a jump is spread over. */
  readonly glide: number;
  /** Others write to its buffers too, so they do not stay silent by themselves. */
  readonly overwritten: boolean;
  /** Called in each block in which it starts from silence. */
  onBegin(): void;
}

/** Plays a file along its course, which is a function of the clock, so a new chain picks it up exactly. */
export class FilePlayer implements Voice {
  /** Blocks in which the disk had not delivered. */
  misses = 0;
  /** Whether its last block held sound. */
  sounding = false;
  private course = new Course();
  private next = new Course();
  private readonly numbers = new Float64Array(COURSE_LENGTH);
  private sequence = -0;
  /** The onset that the host gave this run, and how much later it is being played. */
  private run: Frames = NaN;
  private slip: Frames = -0;
  /** The block that `render` makes. */
  private frame: Frames = -0;
  /** The unrolled position that the disk was last told. */
  private told = -0;
  /** Rises to 1 after the disk was late. */
  private level = -0;
  private readonly reader: CourseReader;
  /** The fade-out of what was playing before the last jump, mixed into the coming blocks. */
  private readonly tails: Channels;
  private tailAt: number;
  private readonly scratch: Channels;

  constructor(
    private readonly cache: PageCache,
    private readonly outputs: Channels,
    private readonly setting: PlayerSetting,
  ) {
    const length = (this.tailAt = setting.glide * BLOCK_FRAMES);
    this.reader = new CourseReader(cache, setting.mayWait);
    this.tails = blocksOf(new Float32Array(outputs.length * length), length);
    this.scratch = blocksOf(new Float32Array(outputs.length * BLOCK_FRAMES), BLOCK_FRAMES);
    this.silence();
  }

  /** Takes one part of a course. */
  transport(record: Float64Array, time: BlockTime): void {
    if (record[SEQUENCE] < this.sequence) return;
    this.sequence = record[SEQUENCE];
    const at = (record[Field.lane] * COURSE_PART) | 0;
    for (let i = 0; i < COURSE_PART; i++) this.numbers[at + i] = record[Field.from + i];
    if (at + COURSE_PART === COURSE_LENGTH) this.changeCourse(time);
  }

  fill(_buffer: Float32Array, time: BlockTime): boolean {
    const { course, outputs, tails, tailAt } = this;
    this.frame = time.frame;
    const plays = course.running && this.render(outputs, true);
    if (!plays && (this.sounding || this.setting.overwritten)) this.silence();
    const fades = tailAt < tails[0].length;
    for (let c = 0; fades && c < outputs.length; c++) {
      const output = outputs[c];
      const tail = tails[c];
      for (let i = 0; i < BLOCK_FRAMES; i++) output[i] += tail[tailAt + i];
    }
    if (fades) this.tailAt += BLOCK_FRAMES;
    if (plays && !fades && !this.sounding) this.setting.onBegin();
    return (this.sounding = plays || fades);
  }

  private silence(): void {
    for (let c = 0; c < this.outputs.length; c++) this.outputs[c].fill(0);
  }

  private changeCourse(time: BlockTime): void {
    const { course, next } = this;
    const { frame, first } = time;
    next.read(this.numbers);
    const goesOn =
      course.running && next.running && next.onset === this.run && next.slips === course.slips;
    this.run = next.onset;
    if (!goesOn) this.slip = next.slips && !first && frame > next.onset ? frame - next.onset : 0;
    next.anchor += this.slip;
    next.onset += this.slip;
    course.frame = next.frame = this.frame = frame;
    if (goesOn && this.joinsUp()) {
      next.onset = course.onset;
      next.fadeIn = course.fadeIn;
    } else {
      const heard = course.running && course.onset < frame && !first;
      if (heard) this.fadeOut();
      if (next.onset < frame && !first) {
        next.onset = frame;
        next.fadeIn = heard ? this.tails[0].length : Math.max(next.fadeIn, LATE_FADE);
      }
      this.level = 1;
    }
    this.course = next;
    this.next = course;
    next.frame = frame > next.onset ? frame : next.onset;
    next.advance();
    this.tellDisk();
  }

  /** Whether the next course starts with the very sound that this one has come to. */
  private joinsUp(): boolean {
    const { course, next } = this;
    course.advance();
    course.roll();
    next.advance();
    next.roll();
    const left = Math.min(course.finish - course.unrolled, course.fadeOut + 1, next.fadeOut + 1);
    const nextLeft = Math.min(next.finish - next.unrolled, course.fadeOut + 1, next.fadeOut + 1);
    return Math.abs(course.position - next.position) + Math.abs(left - nextLeft) < SAME_POSITION;
  }

  private tellDisk(): void {
    this.told = this.course.unrolled;
    this.cache.follow(this.course);
  }

  /** Returns false, and may leave anything in `outputs`, if the block is silent. */
  private render(outputs: Channels, isHeard: boolean): boolean {
    const { course, reader, frame } = this;
    const { varispeed } = this.setting;
    if (frame + BLOCK_FRAMES <= course.onset) return false;
    course.frame = frame + BLOCK_FRAMES;
    course.advance();
    const to = course.unrolled;
    course.frame = frame;
    course.advance();
    const from = course.unrolled;
    if (from >= course.finish) return false;
    if (isHeard && from - this.told >= PAGE_FRAMES) this.tellDisk();
    reader.from = varispeed.from = from;
    varispeed.step = (to - from) / BLOCK_FRAMES;
    const isPlain = to - from === BLOCK_FRAMES && Math.floor(from) === from;
    if (
      !(isPlain
        ? reader.read(course, 0, outputs, BLOCK_FRAMES)
        : varispeed.read(reader, course, outputs))
    ) {
      this.misses++;
      this.level = 0;
      // Part of the block may have been written.
      if (isHeard) this.silence();
      return false;
    }
    if (
      frame < course.onset + course.fadeIn ||
      to > course.finish - course.fadeOut ||
      this.level < 1
    )
      this.shape(outputs);
    return true;
  }

  /** Applies the fades at either end, and that after a late disk, to the block just read. */
  private shape(outputs: Channels): void {
    const { onset, fadeIn, finish, fadeOut } = this.course;
    const { from, step } = this.setting.varispeed;
    const rise = 1 / this.tails[0].length;
    for (let i = 0; i < BLOCK_FRAMES; i++) {
      const since = this.frame + i - onset;
      const left = finish - from - i * step;
      let gain = since < 0 || left < 1e-6 ? 0 : Math.min(this.level + i * rise, 1);
      if (gain > 0 && since < fadeIn) gain *= since / fadeIn;
      if (gain > 0 && left < fadeOut) gain *= left / fadeOut;
      for (let c = 0; c < outputs.length; c++) outputs[c][i] = gain > 0 ? outputs[c][i] * gain : 0;
    }
    this.level = Math.min(this.level + BLOCK_FRAMES * rise, 1);
  }

  /** The whole fade is made now, while its pages are still in memory. */
  private fadeOut(): void {
    const { tails, scratch, tailAt } = this;
    const { length } = tails[0];
    if (!this.sounding) return;
    for (let at = 0; at < length; at += BLOCK_FRAMES, this.frame += BLOCK_FRAMES) {
      const sounds = this.render(scratch, false);
      for (let c = 0; c < tails.length; c++) {
        const tail = tails[c];
        const block = scratch[c];
        for (let i = at; i < at + BLOCK_FRAMES; i++) {
          const earlier = tailAt + i < length ? tail[tailAt + i] : 0;
          tail[i] = sounds ? earlier + block[i - at] * (1 - i / length) : earlier;
        }
      }
    }
    this.tailAt = 0;
  }
}
