import { clamp, type Frames, type Hertz, type Seconds } from 'periphon/sdk';
import type { FrameRate } from './service/index.js';

/** How far a kind of signal can be relied on. */
export interface Trust {
  /** The usual error of a mark. */
  readonly jitter: Seconds;
  /** How much its speed usually changes in a second. */
  readonly wander: number;
  /** A mark that is further off than this belongs to another line, or to none. */
  readonly gate: Seconds;
  /** How long such marks must go on before they are believed, unless one is `sure`. */
  readonly patience: Seconds;
  /** The most frames of the time code that go by before the first mark that is `sure`. */
  readonly lock: number;
}

/** The time code as a straight line through one point. */
export interface Line {
  readonly frame: Frames;
  readonly time: Seconds;
  readonly speed: number;
  readonly rate: FrameRate;
}

/** One sighting of the time code. */
export interface Mark extends Omit<Line, 'speed'> {
  readonly speed?: number;
  /** The reader vouches for its time, so it may begin a line. */
  readonly sure: boolean;
  readonly trust: Trust;
}

/** In frames of the time code. A smaller step is a slip within the pass. */
const JUMP = 3;
/** How far off a speed that was only assumed is likely to be. */
const SPEED_DOUBT = 0.002;

/** Fits a line to marks, with a Kalman filter of the time and the speed. */
export class Follower {
  line: Line | undefined;
  /** The variances of the two, and their covariance. */
  private doubt = { time: 0, speed: 0, both: 0 };
  /** The first of an unbroken row of marks that did not fit. */
  private stray: Mark | undefined;

  constructor(private readonly sampleRate: Hertz) {}

  take(mark: Mark): 'ignored' | 'followed' | 'jumped' {
    const { line, doubt } = this;
    if (!line) return mark.sure ? (this.begin(mark, mark.speed ?? 1), 'jumped') : 'ignored';
    const { jitter, wander, gate } = mark.trust;
    const step = (mark.frame - line.frame) / this.sampleRate;
    const [expected, growth] = [line.time + step * line.speed, wander ** 2 * Math.abs(step)];
    const ofTime = doubt.time + step * (2 * doubt.both + step * (doubt.speed + growth / 3));
    const ofBoth = doubt.both + step * (doubt.speed + growth / 2);
    const error = mark.time - expected;
    if (mark.rate !== line.rate || Math.abs(error) > gate + 4 * Math.sqrt(ofTime)) {
      if (!this.turnsTo(mark, line)) return 'ignored';
      return Math.abs(error) > JUMP * mark.rate.period ? 'jumped' : 'followed';
    }
    const [toTime, toSpeed] = [ofTime, ofBoth].map((part) => part / (ofTime + jitter ** 2));
    const speed = clamp(line.speed + toSpeed * error, 0.5, 2);
    this.line = { frame: mark.frame, time: expected + toTime * error, speed, rate: line.rate };
    this.doubt = {
      time: ofTime * (1 - toTime),
      both: ofBoth * (1 - toTime),
      speed: doubt.speed + growth - toSpeed * ofBoth,
    };
    this.stray = undefined;
    return 'followed';
  }

  /** Begins a new line at a mark that does not fit the old, if it can be believed. */
  private turnsTo(mark: Mark, line: Line): boolean {
    const stray = (this.stray ??= mark);
    const span = (mark.frame - stray.frame) / this.sampleRate;
    if (mark.sure) this.begin(mark, mark.speed ?? line.speed);
    else if (span < mark.trust.patience) return false;
    else this.begin(mark, (mark.time - stray.time) / span, (2 * mark.trust.jitter) / span);
    return true;
  }

  private begin({ frame, time, rate, trust }: Mark, speed: number, doubt = SPEED_DOUBT): void {
    this.line = { frame, time, speed: clamp(speed, 0.5, 2), rate };
    this.doubt = { time: trust.jitter ** 2, speed: doubt ** 2, both: 0 };
    this.stray = undefined;
  }
}
