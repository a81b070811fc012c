import { LFO_SHAPES, type Frames, type Hertz } from '../sdk/index.js';
import type { Motion } from './commands.js';

/** A fade in decibels to or from silence travels via this level. */
export const FADE_FLOOR = -90;

/** The value a share of the way through a fade. */
export function between(from: number, to: number, share: number): number {
  if (share <= 0 || from === to) return from;
  if (share >= 1) return to;
  const start = from === -Infinity ? Math.min(FADE_FLOOR, to) : from;
  const end = to === -Infinity ? Math.min(FADE_FLOOR, from) : to;
  return start + (end - start) * share;
}

/** Where a follower reads a signal block's modulation output. */
export interface Followed {
  readonly values: Float32Array;
  readonly index: number;
  readonly min: number;
  readonly max: number;
}

const [SINE, SQUARE, SAW, TRIANGLE, PULSE, NOISE] = LFO_SHAPES.keys();
const [ENVELOPE, FOLLOW] = [LFO_SHAPES.length, LFO_SHAPES.length + 1];

function hash(seed: number, cycle: number): number {
  let x = Math.imul(cycle ^ Math.imul(seed + 1, 0x85ebca6b), 0x9e3779b1);
  x = Math.imul(x ^ (x >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return (x ^ (x >>> 16)) >>> 8;
}

/**
 * A modulator's value as a function of the frame alone, so that the host, the engine and a chain
 * that starts mid-show all agree on it.
 */
export class Modulation {
  /** Set `frame`, call `evaluate`, and read these. */
  frame: Frames = -0;
  value = -0;
  jumped = false;
  /** For `straight` more frames, the value goes on rising by `slope` a frame. */
  straight: Frames = -0;
  slope = -0;

  private readonly shape: number;
  private readonly min: number;
  private readonly max: number;
  private readonly start: Frames;
  private readonly cyclesPerFrame: number = -0;
  private readonly phase: number = -0;
  private readonly width: number = 0.5;
  private readonly seed: number = 0;
  private readonly attack: Frames = -0;
  private readonly decay: Frames = -0;
  private readonly sustain: number = -0;
  private readonly release: Frames = -0;
  private readonly held: Frames = Infinity;
  private share = NaN;

  constructor(
    { modulator, start, release = Infinity }: Motion,
    sampleRate: Hertz,
    /** Its two ends mean the same, as an azimuth's do after a whole turn, so it never jumps. */
    private readonly seamless = false,
    private readonly followed?: Followed,
  ) {
    this.min = modulator.min;
    this.max = modulator.max;
    this.start = start;
    this.shape = modulator.kind === 'envelope' ? ENVELOPE : FOLLOW;
    if (modulator.kind === 'lfo') {
      this.shape = LFO_SHAPES.indexOf(modulator.shape);
      this.cyclesPerFrame = modulator.hz / sampleRate;
      this.phase = modulator.phase;
      this.width = this.shape === PULSE ? modulator.width : 0.5;
      this.seed = modulator.seed | 0;
    } else if (modulator.kind === 'envelope') {
      this.attack = modulator.attack * sampleRate;
      this.decay = modulator.decay * sampleRate;
      this.sustain = modulator.sustain;
      this.release = modulator.release * sampleRate;
      this.held = release - start;
    }
  }

  evaluate(): void {
    const { shape } = this;
    const before = this.share;
    const cycles = (this.frame - this.start) * this.cyclesPerFrame + this.phase;
    const turn = cycles - Math.floor(cycles);
    // The straight piece of the cycle that `turn` lies on, if any, and its rise in a whole turn.
    let from = turn;
    let to = turn;
    let rise = 0;
    if (shape === SAW) {
      this.share = turn;
      from = 0;
      to = rise = 1;
    } else if (shape === SINE) this.share = 0.5 + 0.5 * Math.sin(2 * Math.PI * turn);
    else if (shape === TRIANGLE) {
      this.share = 1 - Math.abs(2 * (turn < 0.75 ? turn + 0.25 : turn - 0.75) - 1);
      from = turn < 0.25 ? -0.25 : turn < 0.75 ? 0.25 : 0.75;
      to = from + 0.5;
      rise = from === 0.25 ? -2 : 2;
    } else if (shape === SQUARE || shape === PULSE) {
      this.share = turn < this.width ? 1 : 0;
      from = turn < this.width ? 0 : this.width;
      to = turn < this.width ? this.width : 1;
    } else if (shape === NOISE) {
      const cycle = Math.floor(cycles) | 0;
      const first = hash(this.seed, cycle);
      rise = (hash(this.seed, cycle + 1) - first) / 2 ** 24;
      this.share = first / 2 ** 24 + rise * turn;
      from = 0;
      to = 1;
    } else if (shape === ENVELOPE) this.envelope();
    else this.follow();
    // No continuous shape below 100 Hz crosses half its range in a block.
    this.jumped = shape !== ENVELOPE && !this.seamless && Math.abs(this.share - before) > 0.5;
    this.value = between(this.min, this.max, this.share);
    const { cyclesPerFrame } = this;
    this.slope = (this.max - this.min) * rise * cyclesPerFrame;
    const ahead = ((cyclesPerFrame < 0 ? from : to) - turn) / cyclesPerFrame;
    // A range that reaches silence is not straight at its end.
    this.straight = ahead > 0 && Math.abs(this.slope) < Infinity ? ahead : 0;
  }

  private envelope(): void {
    const age = this.frame - this.start;
    const open = age < this.held || !(age > 0) ? age : this.held;
    const level =
      open < this.attack
        ? Math.max(0, open / this.attack)
        : 1 - (1 - this.sustain) * Math.min(1, (open - this.attack) / this.decay);
    this.share =
      age > this.held ? level * Math.max(0, 1 - (age - this.held) / this.release) : level;
  }

  private follow(): void {
    const { followed } = this;
    const share = followed
      ? (followed.values[followed.index] - followed.min) / (followed.max - followed.min)
      : 0;
    this.share = share > 0 ? Math.min(share, 1) : 0;
  }
}
