import { Course } from '../engine/course.js';
import type { StreamSpec } from '../graph/chain-spec.js';
import { clamp, LIMITS, type Frames, type Hertz, type Seconds } from '../sdk/index.js';
import type { PlaySettings } from '../show/model.js';

export const STATES = ['stopped', 'playing', 'paused'] as const;
export type State = (typeof STATES)[number];

/** The fade where `start` or `end` cuts into a sound: too short to blunt it, and no click. */
export const CUT: Seconds = 0.005;

/**
 * What a source is doing, held in the store as JSON. A file is at `position`, in frames at the
 * show's rate, on the frame `anchor`. An earlier release saved none of the optional fields but the gate.
 */
export interface Playback {
  readonly state: State;
  /** False while it is paused, stopped or in a muted project; true in an envelope's release. */
  readonly running: boolean;
  readonly position: Frames;
  readonly anchor: Frames;
  /** The gate of its envelopes. */
  readonly opened?: Frames;
  readonly closed?: Frames;
  /** The lap that `position` is in, from 1, and the one that a devamp has made the last. */
  readonly lap?: number;
  readonly lastLap?: number;
  readonly settings?: PlaySettings;
  /** The rate at the anchor, and how long it takes from there to the one that is set. */
  readonly glide?: { readonly from: number; readonly frames: Frames };
  /** What its rate is multiplied by, to keep up with another clock. */
  readonly pace?: number;
  /** See `Course`. */
  readonly onset?: Frames;
  readonly fadeIn?: Frames;
  readonly slips?: boolean;
  /** No start comes before this, since another build still has a share of the sound. */
  readonly ready?: Frames;
  /** When it last came to a stop. */
  readonly ended?: Frames;
}

export const AT_REST: Playback = { state: 'stopped', running: false, position: 0, anchor: 0 };

type Region = Pick<Course, 'start' | 'end' | 'loopStart' | 'loopEnd'>;

/** What the settings come to in frames of the stream. A loop may come out empty. */
export function regionOf({ frames, sampleRate, loop }: StreamSpec, settings: PlaySettings): Region {
  const at = (time: Seconds | undefined, usual: number): number =>
    time === undefined ? usual : clamp(Math.round(time * sampleRate), 0, frames);
  const [start, end] = [at(settings.start, 0), at(settings.end, frames)];
  const own = loop && loop.start < end && loop.end > start ? loop : { start, end };
  const loopEnd = Math.min(at(settings.loopEnd, own.end), end);
  // One point that is given must not be undone by the file's own other one.
  const loopStart = at(settings.loopStart, own.start < loopEnd ? own.start : start);
  return { start, end, loopStart, loopEnd };
}

/** A playback as a course, with the way back from a course's numbers to the host's. */
export class Playhead {
  readonly course = new Course();
  /** Frames of the stream in one of the show. */
  private readonly ratio: number;
  private readonly pace: number;
  /** The number of the course's first lap. */
  private readonly firstLap: number;

  constructor(playback: Playback, stream: StreamSpec, sampleRate: Hertz) {
    const { running, anchor, lap = 1, settings = {}, glide, onset = anchor } = playback;
    const { rate = 1, loop = 1 } = settings;
    const course = Object.assign(this.course, regionOf(stream, settings));
    const ratio = (this.ratio = stream.sampleRate / sampleRate);
    const fastest = Math.max(rate, glide?.from ?? rate);
    const pace = (this.pace = Math.min(playback.pace ?? 1, LIMITS.rate.max / fastest));
    const exact = playback.position * ratio;
    // A whole position is played with no filter, so rounding must not cost it that.
    const position = Math.abs(exact - Math.round(exact)) < 1e-6 ? Math.round(exact) : exact;
    const length = course.loopEnd - course.loopStart;
    const isOver = position > course.loopEnd || length <= 0;
    const laps = isOver
      ? lap
      : Math.max(lap, playback.lastLap ?? (loop === true ? Infinity : loop));
    // The laps behind it stay in the course, for a filter that looks back across the last join.
    this.firstLap = position < course.loopStart || length <= 0 ? lap : 1;
    Object.assign(course, {
      running,
      anchor,
      onset,
      slips: playback.slips ?? false,
      from: position + (lap - this.firstLap) * length,
      rate: (glide?.from ?? rate) * ratio * pace,
      rateTo: rate * ratio * pace,
      glide: glide?.frames ?? 0,
      fadeIn: playback.fadeIn ?? 0,
      fadeOut: course.end < stream.frames ? Math.round(CUT * stream.sampleRate) : 0,
      repeats: laps - this.firstLap,
    } satisfies Partial<Course>);
    course.settle();
  }

  /** Where it is on a frame, in frames of the show. It stands still before its start and after its end. */
  at(frame: Frames): { position: Frames; lap: number; ended: boolean } {
    const { course } = this;
    course.frame = Math.max(frame, Math.min(course.anchor, course.onset));
    course.advance();
    const ended = course.unrolled >= course.finish - 1e-6;
    if (ended) course.unrolled = course.finish;
    course.roll();
    return { position: course.position / this.ratio, lap: this.firstLap + course.repeated, ended };
  }

  /** How long it takes from its start to where it is on a frame, at its own rate. */
  elapsedAt(frame: Frames): Frames {
    const { start, loopStart, loopEnd, rateTo } = this.course;
    const { position, lap } = this.at(frame);
    const laps = (lap - 1) * Math.max(0, loopEnd - loopStart);
    return ((position * this.ratio + laps - start) * this.pace) / rateTo;
  }

  /** In frames of the stream. */
  streamPosition(frame: Frames): Frames {
    return this.at(frame).position * this.ratio;
  }

  /** What is left of a change of rate on a frame. */
  glideAt(frame: Frames): NonNullable<Playback['glide']> {
    const { rate, rateTo, glide, anchor } = this.course;
    const share = frame < anchor ? 0 : frame - anchor < glide ? (frame - anchor) / glide : 1;
    return {
      from: (rate + (rateTo - rate) * share) / (this.ratio * this.pace),
      frames: Math.max(0, anchor + glide - frame),
    };
  }
}

/** How long a file plays from its start, in frames of the show. */
export function lengthOf(stream: StreamSpec, settings: PlaySettings, sampleRate: Hertz): Frames {
  const position = (regionOf(stream, settings).start * sampleRate) / stream.sampleRate;
  return new Playhead({ ...AT_REST, position, settings }, stream, sampleRate).course.endsAt;
}
