import type { Timed } from './points.js';

/** How far a source may stray from where the hand was, where 1 is the speaker ring. */
const TOLERANCE = 0.015;
/** Seconds. Times are written in milliseconds, and must rise even after a stretch. */
const CLOSEST = 0.01;

/**
 * The few points that give the same movement. It is Douglas and Peucker's method, but a sample is
 * compared with where the line is at its time, so that pauses and changes of speed are kept.
 */
export function simplified(stroke: readonly Timed[]): Timed[] {
  const samples: Timed[] = [];
  for (const sample of stroke) {
    const last = samples.at(-1);
    if (!last || sample.time - last.time >= CLOSEST) samples.push(sample);
    else if (samples.length > 1) samples[samples.length - 1] = { ...sample, time: last.time };
  }
  const kept = new Set([0, samples.length - 1]);
  const spans = [[0, samples.length - 1]];
  for (let span = spans.pop(); span; span = spans.pop()) {
    const [first, last] = span;
    const [a, b] = [samples[first], samples[last]];
    let [worst, most] = [-1, TOLERANCE];
    for (let i = first + 1; i < last; i++) {
      const { x, y, time } = samples[i];
      const part = (time - a.time) / (b.time - a.time);
      const error = Math.hypot(a.x + (b.x - a.x) * part - x, a.y + (b.y - a.y) * part - y);
      if (error > most) [worst, most] = [i, error];
    }
    if (worst < 0) continue;
    kept.add(worst);
    spans.push([first, worst], [worst, last]);
  }
  return samples.filter((_, i) => kept.has(i));
}

/** The same line at one speed: a second for the ring's radius. One that goes nowhere is a point. */
export function evenlyPaced(stroke: readonly Timed[]): Timed[] {
  let time = 0;
  const paced = stroke.map((sample, i) => {
    const before = stroke[Math.max(0, i - 1)];
    time += Math.hypot(sample.x - before.x, sample.y - before.y);
    return { ...sample, time };
  });
  return time < 3 * TOLERANCE ? paced.slice(0, 1) : paced;
}
