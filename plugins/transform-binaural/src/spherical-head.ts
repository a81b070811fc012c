import { RADIANS_PER_DEGREE, toVector, type Hertz, type Vector } from 'periphon/sdk';
import type { HrirSet, Measurement } from './hrirs.js';

// After Brown and Duda, "A structural model for binaural sound synthesis" (1998).

/** Seconds that sound takes over the radius of an average head, 8.75 cm. */
const RADIUS_TIME = 0.0875 / 343;
const SHADOW_CORNER: Hertz = 1 / (Math.PI * RADIUS_TIME);
/** A sphere sounds the same from in front and behind, so sound from behind loses some treble. */
const PINNA_CORNER: Hertz = 4000;
const PINNA_LOSS = 0.4;
const RESPONSE_SECONDS = 0.00125;

/** In place: a first-order shelf that leaves the bass alone and multiplies the treble by `gain`. */
function shelve(taps: Float64Array, corner: number, gain: number): void {
  const k = Math.tan(Math.PI * Math.min(corner, 0.45));
  let state = 0;
  for (let i = 0; i < taps.length; i++) {
    const step = ((taps[i] - state) * k) / (1 + k);
    const bass = state + step;
    state = bass + step;
    taps[i] = bass + gain * (taps[i] - bass);
  }
}

function model(direction: Vector, sampleRate: Hertz): Measurement {
  const incidences = [Math.acos(-direction.x), Math.acos(direction.x)];
  const shadows = incidences.map((angle) => 1.05 + 0.95 * Math.cos((angle * 180) / 150));
  // Scaled like this, the two ears' powers add up to the same at every angle and frequency.
  const scale = Math.SQRT2 / Math.hypot(...shadows);
  const ears = incidences.map((angle, ear) => {
    const taps = new Float64Array(Math.ceil(RESPONSE_SECONDS * sampleRate));
    taps[0] = 1;
    shelve(taps, SHADOW_CORNER / sampleRate, shadows[ear] * scale);
    shelve(taps, PINNA_CORNER / sampleRate, 1 - PINNA_LOSS * Math.max(0, -direction.y));
    // Woodworth: straight to an ear that sees the source, and round the head to one that does not.
    const path = angle < Math.PI / 2 ? 1 - Math.cos(angle) : 1 + angle - Math.PI / 2;
    return { taps, delay: path * RADIUS_TIME * sampleRate };
  });
  return { direction, ears };
}

/** A rigid sphere with an ear on each side, every 2.5 degrees on rings 10 degrees apart. */
export function sphericalHead(sampleRate: Hertz): HrirSet {
  const measurements: Measurement[] = [];
  for (let elevation = -90; elevation <= 90; elevation += 10) {
    const count = 4 * Math.round(36 * Math.cos(elevation * RADIANS_PER_DEGREE)) || 1;
    for (let i = 0; i < count; i++) {
      measurements.push(model(toVector((360 * i) / count, elevation), sampleRate));
    }
  }
  return { sampleRate, measurements };
}
