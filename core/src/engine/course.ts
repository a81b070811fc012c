import type { Frames } from '../sdk/index.js';

/** How many numbers a course is, and how many of them fit in one command. */
export const COURSE_LENGTH = 15;
export const COURSE_PART = 5;

/**
 * How a file is played, as a function of the clock. The host, the chains and the disk thread all
 * work from it, so none has to ask another where the playhead is.
 *
 * Positions are frames of the stream. An `unrolled` one counts on through the laps of the loop, as
 * if they were laid end to end. Arguments and results are fields, since a fraction that crossed a
 * call would be put on the heap.
 */
export class Course {
  running = false;
  /** A start that reaches the engine late is played late, rather than without its attack. */
  slips = false;
  /** On the frame `anchor` it is at the unrolled position `from`. */
  anchor: Frames = -0;
  from = -0;
  /** Positions for each frame: `rate` up to the anchor, and `rateTo` from `glide` frames after it. */
  rate = -0;
  rateTo = -0;
  glide: Frames = -0;
  /** It is silent before `onset`, and then fades in. */
  onset: Frames = -0;
  fadeIn: Frames = -0;
  start = -0;
  end = -0;
  /** The positions before `end` over which it fades out. */
  fadeOut = -0;
  loopStart = -0;
  loopEnd = -0;
  /** How often it goes back from `loopEnd` to `loopStart`. */
  repeats = -0;

  /** `advance` takes `frame` to `unrolled`, and `roll` takes that to the other two. */
  frame: Frames = -0;
  unrolled = -0;
  position = -0;
  repeated = -0;
  /** The unrolled position at which it ends. */
  finish = -0;

  advance(): void {
    const { rate, rateTo, glide } = this;
    const elapsed = this.running ? this.frame - this.anchor : 0;
    if (elapsed <= 0) this.unrolled = this.from + elapsed * rate;
    else if (elapsed < glide)
      this.unrolled = this.from + elapsed * (rate + ((rateTo - rate) * elapsed) / (2 * glide));
    else this.unrolled = this.from + (glide * (rate + rateTo)) / 2 + (elapsed - glide) * rateTo;
  }

  roll(): void {
    const { unrolled, loopStart, loopEnd, repeats } = this;
    const lap = loopEnd - loopStart;
    const laps = repeats > 0 && unrolled >= loopEnd ? Math.floor((unrolled - loopStart) / lap) : 0;
    this.repeated = laps < repeats ? laps : repeats;
    this.position = unrolled - this.repeated * lap;
  }

  /** Call it once the other fields are set. */
  settle(): void {
    const { repeats } = this;
    this.finish = this.end + (repeats > 0 ? repeats * (this.loopEnd - this.loopStart) : 0);
  }

  /** The first frame after its sound, if it runs on. Not for the audio path. */
  get endsAt(): Frames {
    const { rate, rateTo, glide } = this;
    const left = Math.max(0, this.finish - this.from);
    const gliding = (glide * (rate + rateTo)) / 2;
    const frames =
      left >= gliding
        ? glide + (left - gliding) / rateTo
        : (2 * left) / (rate + Math.sqrt(rate ** 2 + (2 * left * (rateTo - rate)) / glide));
    // A rate such as 44100 / 48000 is not exact, which must not cost a frame.
    return this.anchor + Math.ceil(frames - 1e-6);
  }

  write(numbers: Float64Array): void {
    numbers[0] = this.running ? 1 : 0;
    numbers[1] = this.slips ? 1 : 0;
    numbers[2] = this.anchor;
    numbers[3] = this.from;
    numbers[4] = this.rate;
    numbers[5] = this.rateTo;
    numbers[6] = this.glide;
    numbers[7] = this.onset;
    numbers[8] = this.fadeIn;
    numbers[9] = this.start;
    numbers[10] = this.end;
    numbers[11] = this.fadeOut;
    numbers[12] = this.loopStart;
    numbers[13] = this.loopEnd;
    numbers[14] = this.repeats;
  }

  read(numbers: Float64Array): void {
    this.running = numbers[0] === 1;
    this.slips = numbers[1] === 1;
    this.anchor = numbers[2];
    this.from = numbers[3];
    this.rate = numbers[4];
    this.rateTo = numbers[5];
    this.glide = numbers[6];
    this.onset = numbers[7];
    this.fadeIn = numbers[8];
    this.start = numbers[9];
    this.end = numbers[10];
    this.fadeOut = numbers[11];
    this.loopStart = numbers[12];
    this.loopEnd = numbers[13];
    this.repeats = numbers[14];
    this.settle();
  }
}
