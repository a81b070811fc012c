import { BLOCK_FRAMES, type Frames, type Hertz, type Seconds } from '../units.js';
import { withKernels, type Address, type DspKernels } from './kernels.js';
import { TAPS, workplaceIn } from './sinc-table.js';

/** A tap's numbers, as `readLine` takes them. The tap that is fading out follows the other. */
enum Tap {
  delay = 0,
  speed = 1,
  gain = 2,
  rise = 3,
  leaving = 4,
}

/** The interpolation looks this far ahead. */
const SHORTEST: Frames = TAPS / 2;
/** In frames a frame. Anything faster is a jump. */
const FASTEST = 0.5;
/** Jumps that come at least this often, and that would make no more than this speed, are a path. */
const LONGEST_INTERVAL: Seconds = 0.15;
const FASTEST_PATH = 0.2;
/** A path is followed this many of its intervals behind, which evens out their jitter. */
const LAG = 4;
/** A step that is this close to the one before it carries a movement on, whatever it is called. */
const SAME_STEP: Frames = 0.05;

/**
 * A delay of any fraction of a frame, through a windowed sinc. A length that moves shifts the pitch,
 * as a moving source's does. One that jumps crossfades. No method allocates.
 */
export class MovingDelay {
  /** The length for the end of the next block. Between 0 and 8 frames it is 8. */
  wanted: Frames = NaN;
  /** The last block that it gave is known to be all zeros. */
  silent = true;
  private readonly kernels: DspKernels;
  private readonly line: Float32Array;
  private readonly block: Float32Array;
  private readonly taps: Float64Array;
  private readonly at: Readonly<Record<'line' | 'block' | 'taps' | 'sinc', Address>>;
  private readonly size: Frames;
  private readonly longestInterval: Frames;
  /** The last block's length, and how far that was from the one before. */
  private last: Frames = NaN;
  private step: Frames = NaN;
  private head: Frames = 0;
  /** How much of the line has been written, so that a reset touches no more memory than that. */
  private used: Frames = 0;
  /** How much of it, back from the head, is silence. */
  private quiet: Frames = 0;
  private fresh = true;
  private jumped = false;
  /** A crossfade is due, as soon as the one before it has ended. */
  private waiting = false;
  private fadeLeft: Frames = 0;
  private glideLeft: Frames = 0;
  private sinceJump: Frames = 0;
  private interval: Frames = 0;

  constructor(
    private readonly longest: Frames,
    sampleRate: Hertz,
    private readonly crossfade: Frames,
  ) {
    const size = (this.size = 2 ** Math.ceil(Math.log2(longest + BLOCK_FRAMES + TAPS)));
    const made = withKernels((memory) => ({
      kernels: memory.kernels,
      ...workplaceIn(memory),
      taps: memory.floats(4 * Tap.leaving),
      line: memory.floats(size + TAPS),
    }));
    const { sinc, taps, block, line } = made;
    this.kernels = made.kernels;
    this.line = line;
    this.block = block;
    this.taps = new Float64Array(taps.buffer, taps.byteOffset, 2 * Tap.leaving);
    this.at = { line: line.byteOffset, block: block.byteOffset, taps: taps.byteOffset, sinc };
    this.longestInterval = Math.round(LONGEST_INTERVAL * sampleRate);
    this.wanted = 0;
    this.reset();
  }

  get tail(): Frames {
    const { taps } = this;
    const leaving = this.fadeLeft > 0 ? taps[Tap.leaving + Tap.delay] : 0;
    return (Math.min(Math.max(this.wanted, taps[Tap.delay], leaving), this.longest) + TAPS) | 0;
  }

  /**
   * Says that the next `wanted` is no step of a movement. The small jumps that a tracker sends, one
   * after another, are joined up into a movement all the same.
   */
  jump(): void {
    this.jumped = true;
  }

  /** Forgets past audio. The next block takes its length at once. */
  reset(): void {
    this.line.fill(0, 0, this.used).fill(0, this.size);
    this.head = this.used = this.fadeLeft = this.glideLeft = this.interval = 0;
    this.sinceJump = this.longestInterval;
    this.quiet = this.size;
    this.jumped = this.waiting = false;
    this.fresh = true;
  }

  /** Up to `BLOCK_FRAMES` at a time. `input` and `output` may be one buffer. */
  process(input: Float32Array, output: Float32Array, frames: Frames): void {
    const { kernels, block, taps, at, size, head } = this;
    this.steer(frames);
    if (input.length === BLOCK_FRAMES) block.set(input);
    else for (let i = 0; i < frames; i++) block[i] = input[i];
    const sounds = kernels.feedLine(at.block, frames, at.line, size, head) === 1;
    this.quiet = sounds ? 0 : Math.min(this.quiet + frames, size);
    const left = Math.max(0, this.fadeLeft - frames) / this.crossfade;
    taps[Tap.rise] = (1 - left - taps[Tap.gain]) / frames;
    this.silent = this.fadeLeft <= 0 && this.quiet > taps[Tap.delay] + BLOCK_FRAMES + TAPS;
    if (this.silent) {
      taps[Tap.delay] += frames * taps[Tap.speed];
      taps[Tap.gain] = 1;
      block.fill(0);
    } else kernels.readLine(at.block, frames, at.line, size, head, at.taps, at.sinc, 0);
    if (this.fadeLeft > 0) {
      const end = taps[Tap.leaving + Tap.delay] + frames * taps[Tap.leaving + Tap.speed];
      if (end < SHORTEST || end > this.longest) taps[Tap.leaving + Tap.speed] = 0;
      taps[Tap.leaving + Tap.rise] = -taps[Tap.rise];
      kernels.readLine(
        at.block,
        frames,
        at.line,
        size,
        head,
        at.taps + 8 * Tap.leaving,
        at.sinc,
        1,
      );
      this.fadeLeft -= frames;
    }
    if (frames === BLOCK_FRAMES) output.set(block);
    else for (let i = 0; i < frames; i++) output[i] = block[i];
    this.head = (head + frames) & (size - 1);
    this.used = Math.min(this.used + frames, size);
  }

  /** Sets the tap's speed for this block, or starts a crossfade to another. */
  private steer(frames: Frames): void {
    const { taps } = this;
    const target = this.wanted > 0 ? Math.min(Math.max(this.wanted, SHORTEST), this.longest) : 0;
    if (this.fresh) {
      taps[Tap.delay] = target;
      taps[Tap.gain] = 1;
    }
    const step = this.fresh ? 0 : target - this.last;
    this.jumped &&= Math.abs(step - this.step) > SAME_STEP;
    this.last = target;
    this.step = step;
    const gap = target - taps[Tap.delay];
    if (this.jumped) this.timeJump();
    const speed = gap / Math.max(this.glideLeft, frames);
    const isPath = this.glideLeft > 0 && Math.abs(speed) < FASTEST_PATH;
    const switches = target === 0 || taps[Tap.delay] === 0;
    if (Math.abs(gap) > 1e-6)
      this.waiting ||= (this.jumped && !isPath) || switches || Math.abs(speed) > FASTEST;
    if (this.waiting && this.fadeLeft <= 0) {
      // The old tap goes on as it was moving, so that its pitch holds while it fades.
      taps.copyWithin(Tap.leaving, 0, Tap.leaving);
      taps[Tap.delay] = target;
      taps[Tap.speed] = taps[Tap.gain] = 0;
      this.fadeLeft = this.crossfade;
      this.glideLeft = 0;
      this.waiting = false;
    } else taps[Tap.speed] = this.waiting ? 0 : speed;
    this.glideLeft = Math.max(0, this.glideLeft - frames);
    this.sinceJump = Math.min(this.sinceJump + frames, this.longestInterval);
    this.fresh = this.jumped = false;
  }

  private timeJump(): void {
    const { sinceJump, interval } = this;
    if (sinceJump >= this.longestInterval) this.interval = 0;
    else this.interval = interval === 0 ? sinceJump : (7 * interval + sinceJump) >> 3;
    this.glideLeft = this.interval === 0 ? 0 : Math.max(LAG * this.interval, this.crossfade);
    this.sinceJump = 0;
  }
}
