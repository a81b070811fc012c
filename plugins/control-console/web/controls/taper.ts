import { clamp, type FloatParameter } from 'periphon/sdk';

export type Range = Omit<FloatParameter, 'type'>;

/** Where a fader's travel ends, in dB, when its range goes on to silence. */
const FLOOR = -90;

export const LEVEL: Range = {
  min: -Infinity,
  max: 12,
  default: 0,
  midpoint: -15,
  unit: 'dB',
};

export const MASTER_LEVEL: Range = { ...LEVEL, max: 9.6 };

const bottom = ({ min }: Range): number => (min === -Infinity ? FLOOR : min);

/** The power that puts the midpoint at half of the travel. */
function skew(range: Range): number {
  const share = ((range.midpoint ?? NaN) - bottom(range)) / (range.max - bottom(range));
  return share > 0 && share < 1 ? Math.log(0.5) / Math.log(share) : 1;
}

/** Three significant digits, unless the declaration says otherwise. */
export function digitsOf(range: Range, value: number): number {
  if (range.fractionDigits !== undefined) return clamp(range.fractionDigits, 0, 8);
  if (range.interval) return Math.min(String(range.interval).split('.')[1]?.length ?? 0, 8);
  const size = Math.max(Math.abs(value), Math.min(range.max - bottom(range), 1));
  return range.unit === 'dB' ? 1 : clamp(2 - Math.floor(Math.log10(size)), 0, 8);
}

function snap(range: Range, value: number): number {
  const { interval, min, max } = range;
  const from = bottom(range);
  if (value <= from) return min;
  const snapped = interval
    ? Number((from + Math.round((value - from) / interval) * interval).toPrecision(12))
    : Number(value.toFixed(digitsOf(range, value)));
  return clamp(snapped, from, max);
}

/** From 0 to 1. */
export function toTravel(range: Range, value: number): number {
  return clamp((value - bottom(range)) / (range.max - bottom(range)) || 0, 0, 1) ** skew(range);
}

export function fromTravel(range: Range, travel: number): number {
  return snap(range, bottom(range) + (range.max - bottom(range)) * travel ** (1 / skew(range)));
}

/** A step is the declared interval, a decibel, or a hundredth of the travel. */
export function nudge(range: Range, value: number, steps: number): number {
  const from = Math.max(value, bottom(range));
  const step = range.interval ?? (range.unit === 'dB' ? 1 : undefined);
  if (step) return snap(range, from + steps * step);
  const moved = fromTravel(range, clamp(toTravel(range, value) + steps / 100, 0, 1));
  return moved === value ? snap(range, from + steps * 10 ** -digitsOf(range, value)) : moved;
}
