import type { Fade, Frames } from '../sdk/index.js';
import { between } from './modulation.js';

/** How a fade's record is read. The last three take decibels, and shape the amplitude. */
export enum Shape {
  straight = 0,
  eased = 1,
  amplitude = 2,
  easedAmplitude = 3,
  equalPower = 4,
}

export function shapeOf({ curve, level }: Fade): Shape {
  if (curve === 's') return level ? Shape.easedAmplitude : Shape.eased;
  if (!level || !curve || curve === 'db') return Shape.straight;
  return curve === 'power' ? Shape.equalPower : Shape.amplitude;
}

const NEPERS_PER_DB = Math.LN10 / 20;

/**
 * A fade that is not straight. Set its fields, call `evaluate` and read `value`: fractions that
 * crossed a call would be put on the heap.
 */
export class FadeCurve {
  shape: number = Shape.eased;
  from = NaN;
  to = NaN;
  /** Of the fade's time. */
  share = NaN;
  value = NaN;

  evaluate(): void {
    const { shape, from, to, share } = this;
    const weight = shape === Shape.amplitude ? share : 0.5 - 0.5 * Math.cos(Math.PI * share);
    if (share <= 0 || from === to) this.value = from;
    else if (share >= 1) this.value = to;
    else if (shape === Shape.eased) this.value = from + (to - from) * weight;
    else {
      // The weight is sin², so a fade out and a fade in that ease their powers add up to 1.
      const scale = shape === Shape.equalPower ? 2 * NEPERS_PER_DB : NEPERS_PER_DB;
      const mixed = (1 - weight) * Math.exp(from * scale) + weight * Math.exp(to * scale);
      this.value = Math.log(mixed) / scale;
    }
  }
}

/** For the host, which may allocate. */
export function valueAt(fade: Fade, frame: Frames): number {
  const { from, to, start, end } = fade;
  const [shape, share] = [shapeOf(fade), frame >= end ? 1 : (frame - start) / (end - start)];
  if (shape === Shape.straight) return between(from, to, share);
  const curve = Object.assign(new FadeCurve(), { shape, from, to, share });
  curve.evaluate();
  return curve.value;
}
