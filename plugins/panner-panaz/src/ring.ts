import type { Degrees } from 'periphon/sdk';
import type { RingPlan } from './rings.js';

/** What a ring is to play. Fractional arguments would be boxed, and so might a literal's fields. */
export class Window {
  /** Clockwise from the front. */
  angle: Degrees = NaN;
  /** In speaker spacings. */
  width = NaN;
  level = NaN;
  /** Cut off a window that is wider than the ring, as PanAz does, instead of narrowing it. */
  cut = false;
}

/** A gain this small is rounding. Dropping it makes a source on a speaker sound there alone. */
const NOTHING = 1e-9;
const BINS_PER_STOP = 4;

/** PanAz's half-sine window on one ring, stretched between the speakers' real angles. */
export class Ring {
  readonly elevation: Degrees;
  /** Stop `s` feeds the speakers from `stopStart[s]` up to `stopStart[s + 1]`. */
  readonly speakers: Int32Array;
  private readonly stopStart: Int32Array;
  private readonly share: Float64Array;
  private readonly count: number;
  private readonly first: Degrees;
  /** Evenly spaced, with one speaker at each stop. */
  private readonly regular: boolean;
  /** Each stop's place in turns after the first, and then 1. */
  private readonly turns: Float64Array;
  private readonly stopsPerTurn: Float64Array;
  /** For even slices of the turn, the last stop before the slice. It saves a search. */
  private readonly bins: Int32Array;

  constructor({ elevation, angles, stops }: RingPlan) {
    this.elevation = elevation;
    this.count = stops.length;
    this.first = angles[0];
    this.speakers = Int32Array.from(stops.flat());
    this.stopStart = new Int32Array(this.count + 1);
    stops.forEach((stop, s) => (this.stopStart[s + 1] = this.stopStart[s] + stop.length));
    this.share = Float64Array.from(stops, (stop) => 1 / Math.sqrt(stop.length));
    const turns = [...angles.map((angle) => (angle - angles[0]) / 360), 1];
    this.turns = Float64Array.from(turns);
    this.regular =
      this.count > 1 &&
      this.speakers.length === this.count &&
      turns.every((turn, s) => Math.abs(turn - s / this.count) < 1e-12);
    this.stopsPerTurn = Float64Array.from(stops, (_, s) => 1 / (turns[s + 1] - turns[s]));
    const slices = BINS_PER_STOP * this.count;
    this.bins = Int32Array.from({ length: slices + 1 }, (_, bin) =>
      stops.findLastIndex((_, s) => turns[s] <= bin / slices),
    );
  }

  /** The usual case is kept short enough to be inlined: between two speakers of an even ring. */
  play(window: Window, out: Float32Array): void {
    if (!this.regular || window.width !== 2) return this.playWindow(window, out);
    const { count, speakers } = this;
    const turn = (window.angle - this.first) * (1 / 360);
    const place = (turn - Math.floor(turn)) * count;
    const whole = Math.floor(place);
    const stop = whole < count ? whole | 0 : 0;
    // The cosine and sine of the angle from the midpoint give both gains, within 1e-9.
    const x = (place - whole - 0.5) * (Math.PI / 2);
    const s = x * x;
    const cos =
      1 - s / 2 + s * s * (1 / 24 - s * (1 / 720) + s * s * (1 / 40320 - s * (1 / 3628800)));
    const sin =
      x *
      (1 -
        s * (1 / 6) +
        s * s * (1 / 120 - s * (1 / 5040) + s * s * (1 / 362880 - s * (1 / 39916800))));
    const level = window.level * Math.SQRT1_2;
    if (cos - sin > NOTHING) out[speakers[stop]] = (cos - sin) * level;
    if (cos + sin > NOTHING) out[speakers[stop + 1 < count ? stop + 1 : 0]] = (cos + sin) * level;
  }

  private playWindow(window: Window, out: Float32Array): void {
    const { count, turns, speakers, stopStart, share } = this;
    if (count === 1 && !window.cut) return this.playAlone(window, out);
    let { width, level } = window;
    let turn = (window.angle - this.first) * (1 / 360);
    turn -= Math.floor(turn);
    let before = this.bins[(turn * BINS_PER_STOP * count) | 0];
    while (turn > turns[before + 1]) before++;
    // In stops after the first.
    let place = before + Math.abs(turn - turns[before]) * this.stopsPerTurn[before];
    if (width > count && !window.cut) {
      // The power stays that of the whole window, which is half its width.
      level *= Math.sqrt(width / count);
      width = count;
    }
    // From the window's leading edge back to its trailing one.
    place += 0.5 * width;
    const ahead = Math.floor(place);
    let stop = ahead | 0;
    while (stop >= count) stop -= count;
    const step = 2 / width;
    let x = (place - ahead) * step - 1;
    for (let left = count; left > 0 && x < 1; left--, x += step) {
      // cos(x π/2) within 1e-8: its Taylor series divided by 1 - x², so that it ends at exactly 0.
      // It is written out, since Math.cos is slower and a function might not be inlined.
      const s = x * x;
      const head = 1 - s * 0.23370055014;
      const middle = 0.01996895776 - s * 8.9452285e-4;
      const tail = 2.473743e-5 - s * 4.588e-7;
      const gain = (1 - s) * (head + s * s * (middle + s * s * tail));
      if (gain > NOTHING) {
        for (let i = stopStart[stop], end = stopStart[stop + 1]; i < end; i++) {
          out[speakers[i]] = gain * level * share[stop];
        }
      }
      stop = (stop === 0 ? count : stop) - 1;
    }
  }

  private playAlone(window: Window, out: Float32Array): void {
    const gain = window.level * Math.sqrt(window.width / 2) * this.share[0];
    for (let i = 0; i < this.speakers.length; i++) out[this.speakers[i]] = gain;
  }
}
