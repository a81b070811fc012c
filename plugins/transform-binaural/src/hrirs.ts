import { dot, toVector, type Hertz, type Vector } from 'periphon/sdk';

/** What one ear hears of an impulse: `taps`, after `delay` samples. */
export interface EarResponse {
  readonly taps: Float32Array | Float64Array;
  readonly delay: number;
}

export interface Measurement {
  /** A unit vector from the head. */
  readonly direction: Vector;
  /** Left, then right. */
  readonly ears: readonly EarResponse[];
}

/** Head-related impulse responses. */
export interface HrirSet {
  readonly sampleRate: Hertz;
  readonly measurements: readonly Measurement[];
}

export function nearestMeasurement({ measurements }: HrirSet, toward: Vector): Measurement {
  return measurements.reduce((best, other) =>
    dot(other.direction, toward) > dot(best.direction, toward) ? other : best,
  );
}

/** Goertzel's algorithm. `angle` is in radians a sample. */
function powerAt({ taps }: EarResponse, angle: number): number {
  const factor = 2 * Math.cos(angle);
  let last = 0;
  let before = 0;
  for (let i = 0; i < taps.length; i++) {
    const next = taps[i] + factor * last - before;
    before = last;
    last = next;
  }
  return last * last + before * before - factor * last * before;
}

/**
 * The power that both ears together get of pink noise from 100 Hz to 10 kHz, averaged round the
 * horizon. Files differ in it by tens of decibels.
 */
export function meanPower(set: HrirSet): number {
  const ring = Array.from({ length: 24 }, (_, i) => nearestMeasurement(set, toVector(15 * i, 0)));
  const angles = Array.from({ length: 41 }, (_, i) => 100 * 10 ** (i / 20))
    .map((hertz) => (2 * Math.PI * hertz) / set.sampleRate)
    .filter((angle) => angle < Math.PI);
  const powers = ring.flatMap(({ ears }) =>
    angles.map((angle) => powerAt(ears[0], angle) + powerAt(ears[1], angle)),
  );
  return powers.reduce((sum, power) => sum + power, 0) / powers.length;
}
