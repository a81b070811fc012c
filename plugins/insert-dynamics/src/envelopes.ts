import type { Frames, Hertz, Milliseconds } from 'periphon/sdk';
import type { Settings } from './parameters.js';

/** The gain is worked out once in this many frames, and ramped between. */
export const STEP: Frames = 8;

/**
 * A channel's numbers: its key's peak in this step; the reduction in dB that is being held, and for
 * how many more steps; the reduction in force; the gain, and its rise a frame.
 */
export enum Slot {
  peak = 0,
  held = 1,
  holding = 2,
  reduction = 3,
  gain = 4,
  rise = 5,
  length = 6,
}

const NEPERS = Math.LN10 / 20;
/** How fast the make-up gain follows its parameter, which moves only once a block. */
const MAKE_UP: Milliseconds = 3;
/** In dB. An envelope this close has arrived, and so never decays into denormals. */
const ARRIVED = 1e-6;

/**
 * Turns peaks into gains, with a decoupled peak detector in decibels (Giannoulis, Massberg and
 * Reiss, "Digital dynamic range compressor design", 2012). A gate is its mirror image: it works
 * below the threshold, and its attack lessens the reduction.
 */
export class Envelopes {
  /** Each channel's slots, then the make-up gain in dB. */
  readonly values: Float64Array;
  /** 1 where an attack deepens the reduction, and -1 where it lessens it. */
  private readonly sense: number;
  private readonly stepMs: Milliseconds;
  private readonly makeUpShare: number;
  private attackShare = NaN;
  private releaseShare = NaN;
  private holdSteps = NaN;

  constructor(
    kind: 'compressor' | 'gate',
    channels: number,
    sampleRate: Hertz,
    private readonly settings: Settings,
  ) {
    this.values = new Float64Array(channels * Slot.length + 1);
    this.sense = kind === 'gate' ? -1 : 1;
    this.stepMs = (1000 * STEP) / sampleRate;
    this.makeUpShare = 1 - Math.exp(-this.stepMs / MAKE_UP);
  }

  /** As after a long silence. */
  reset(): void {
    const { values, settings } = this;
    const rest = this.sense < 0 && settings.ratio > 1 ? settings.range : 0;
    values.fill(0);
    for (let at = 0; at < values.length - 1; at += Slot.length) {
      values[at + Slot.held] = values[at + Slot.reduction] = rest;
      values[at + Slot.gain] = Math.exp((settings.gain - rest) * NEPERS);
    }
    values[values.length - 1] = settings.gain;
    this.retime();
  }

  /** Call it when the settings have changed. */
  retime(): void {
    const { settings, stepMs } = this;
    this.attackShare = 1 - Math.exp(-stepMs / settings.attack);
    this.releaseShare = 1 - Math.exp(-stepMs / settings.release);
    this.holdSteps = Math.round(settings.hold / stepMs);
  }

  /** Ends a step: takes the peaks, and aims the gains for the next. */
  advance(): void {
    const { values, sense } = this;
    const { threshold, ratio, knee, range, link, gain: makeUpWanted } = this.settings;
    const end = values.length - 1;
    const slope = sense > 0 ? 1 - 1 / ratio : ratio - 1;
    const makeUpGap = makeUpWanted - values[end];
    values[end] += Math.abs(makeUpGap) < ARRIVED ? makeUpGap : makeUpGap * this.makeUpShare;
    let loudest = 0;
    for (let at = 0; link && at < end; at += Slot.length)
      if (values[at + Slot.peak] > loudest) loudest = values[at + Slot.peak];

    // Linked channels agree, so each takes the logarithm and the exponential of the one before.
    let lastPeak = NaN;
    let lastReduction = NaN;
    let wanted = 0;
    let gain = 1;
    for (let at = 0; at < end; at += Slot.length) {
      const peak = link ? loudest : values[at + Slot.peak];
      if (peak !== lastPeak) {
        const over = sense * (Math.log(peak + 1e-30) / NEPERS - threshold);
        const into = over + knee / 2;
        const bent = into <= 0 ? 0 : into < knee ? (into * into) / (2 * knee) : over;
        wanted = Math.min(slope * bent, range);
        lastPeak = peak;
      }
      let held = values[at + Slot.held];
      if (sense * (wanted - held) >= 0) {
        held = wanted;
        values[at + Slot.holding] = this.holdSteps;
      } else if (values[at + Slot.holding] > 0) values[at + Slot.holding]--;
      else held += (wanted - held) * (Math.abs(wanted - held) < ARRIVED ? 1 : this.releaseShare);
      const before = values[at + Slot.reduction];
      const attacks = sense * (held - before) > ARRIVED;
      const reduction = attacks ? before + (held - before) * this.attackShare : held;
      if (reduction !== lastReduction) gain = Math.exp((values[end] - reduction) * NEPERS);
      lastReduction = reduction;
      values[at + Slot.peak] = 0;
      values[at + Slot.held] = held;
      values[at + Slot.reduction] = reduction;
      values[at + Slot.rise] = (gain - values[at + Slot.gain]) / STEP;
    }
  }
}
