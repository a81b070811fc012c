// A Kaiser-windowed sinc (Smith, "Digital Audio Resampling"), flat to 0.9 of the lower Nyquist
// frequency and over 90 dB down from that frequency on.

/** Its length, in frames of the lower rate. */
export const TAPS = 128;
const CUTOFF = 0.95;
const BETA = 10;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * 1e-12; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/** The weights for the sound `delay` frames after the input that meets tap `taps / 2 - 1`. */
function weightsFor(delay: number, taps: number, stretch: number): Float64Array {
  const half = taps / 2;
  const weights = new Float64Array(taps).map((_, tap) => {
    const time = tap - (half - 1) - delay;
    const angle = (Math.PI * CUTOFF * time) / stretch;
    const window = besselI0(BETA * Math.sqrt(1 - (time / half) ** 2));
    return angle === 0 ? window : (window * Math.sin(angle)) / angle;
  });
  const sum = weights.reduce((total, weight) => total + weight);
  return weights.map((weight) => weight / sum);
}

/** Writes `phases + 1` rows of weights, for delays from 0 to 1. `stretch` lowers the cutoff. */
export function fillSincRows(rows: Float32Array, phases: number, stretch: number): void {
  const taps = rows.length / (phases + 1);
  for (let phase = 0; 2 * phase <= phases; phase++) {
    const weights = weightsFor(phase / phases, taps, stretch);
    rows.set(weights, phase * taps);
    // The filter is symmetric, so the second half of the rows mirrors the first.
    rows.set(weights.reverse(), (phases - phase) * taps);
  }
}
