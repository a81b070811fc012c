import { RADIANS_PER_DEGREE, type Degrees } from '../sdk/index.js';

// B-format is decoded to virtual speakers, and the project's panner places those. Under VBAP that
// is AllRAD (Zotter and Frank, "All-Round Ambisonic Panning and Decoding", 2012).

export type BFormat = 'ambix' | 'fuma';

/** A channel of a file: its ambisonic channel number, and what takes it to SN3D. */
type Component = readonly [acn: number, scale: number];

const MOST_ORDER = 7;
const [SECOND, LM, NO, PQ] = [3 / 4, 32 / 45, 5 / 9, 5 / 8].map(Math.sqrt);
// prettier-ignore
const FURSE_MALHAM: Readonly<Record<string, Component>> = {
  W: [0, Math.SQRT2], X: [3, 1], Y: [1, 1], Z: [2, 1],
  R: [6, 1], S: [7, SECOND], T: [5, SECOND], U: [8, SECOND], V: [4, SECOND],
  K: [12, 1], L: [13, LM], M: [11, LM], N: [14, NO], O: [10, NO], P: [15, PQ], Q: [9, PQ],
};
/** An .amb file's channels follow from their number, and may leave out height. */
const FURSE_MALHAM_SETS =
  'WXY WXYZ WXYUV WXYZUV WXYUVPQ WXYZUVPQ WXYZRSTUV WXYZRSTUVPQ WXYZRSTUVKLMNOPQ'.split(' ');

export const FIELD_CHANNELS: Readonly<Record<BFormat, readonly number[]>> = {
  ambix: Array.from({ length: MOST_ORDER }, (_, i) => (i + 2) ** 2),
  fuma: FURSE_MALHAM_SETS.map(({ length }) => length),
};

export interface FieldDecoder {
  readonly directions: readonly { readonly azimuth: Degrees; readonly elevation: Degrees }[];
  /** A row of a gain for each channel, for each direction. */
  readonly matrix: readonly number[];
  /** What takes the first channel to the sound's pressure. */
  readonly pressure: number;
}

function factorial(n: number): number {
  return n > 1 ? n * factorial(n - 1) : 1;
}

/** The associated Legendre function, without the Condon-Shortley phase. */
function legendre(degree: number, m: number, x: number): number {
  let [before, value] = [0, 1];
  for (let k = 1; k <= m; k++) value *= (2 * k - 1) * Math.sqrt(1 - x * x);
  for (let l = m + 1; l <= degree; l++)
    [before, value] = [value, ((2 * l - 1) * x * value - (l + m - 1) * before) / (l - m)];
  return value;
}

/** The real spherical harmonic in SN3D. `height` is the sine of the elevation. */
function harmonic(acn: number, azimuth: Degrees, height: number): number {
  const degree = Math.floor(Math.sqrt(acn));
  const index = acn - degree * (degree + 1);
  const m = Math.abs(index);
  const norm = Math.sqrt(((m > 0 ? 2 : 1) * factorial(degree - m)) / factorial(degree + m));
  const angle = m * azimuth * RADIANS_PER_DEGREE;
  return norm * legendre(degree, m, height) * (index < 0 ? Math.sin(angle) : Math.cos(angle));
}

/** Gauss-Legendre nodes, by Newton's method, with weights that add up to 1. */
function rings(count: number): { height: number; weight: number }[] {
  const slope = (x: number): number =>
    (count * (x * legendre(count, 0, x) - legendre(count - 1, 0, x))) / (x * x - 1);
  return Array.from({ length: count }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    for (let turn = 0; turn < 8; turn++) x -= legendre(count, 0, x) / slope(x);
    return { height: x, weight: 1 / ((1 - x * x) * slope(x) ** 2) };
  });
}

/** `channels` must be among `FIELD_CHANNELS`. A plane wave's gains add up to 1. */
export function fieldDecoder(format: BFormat, channels: number): FieldDecoder {
  const letters = FURSE_MALHAM_SETS.find(({ length }) => length === channels) ?? '';
  const components = Array.from({ length: channels }, (_, c): Component =>
    format === 'ambix' ? [c, 1] : FURSE_MALHAM[letters[c]],
  );
  const order = Math.floor(Math.sqrt(Math.max(...components.map(([acn]) => acn))));
  // Max-rE weights, which keep the sound out of the opposite speakers.
  const spread = Math.cos((137.9 * RADIANS_PER_DEGREE) / (order + 1.51));
  const weightOf = (degree: number): number => (2 * degree + 1) * legendre(degree, 0, spread);
  // An odd number of rings has one at ear height, where most real speakers are. More speakers than
  // the order needs let the field turn evenly, and fewer toward the poles keep them evenly spaced.
  const speakers = rings((order + 1) | 1).flatMap(({ height, weight }) => {
    const round = 4 * Math.ceil((order + 3) / 2) * Math.sqrt(1 - height * height);
    const count = 2 * Math.ceil(round / 2 - 1e-9);
    return Array.from({ length: count }, (_, i) => ({
      azimuth: (360 * i) / count,
      height,
      weight: weight / count,
    }));
  });
  return {
    directions: speakers.map(({ azimuth, height }) => ({
      azimuth,
      elevation: Math.asin(height) / RADIANS_PER_DEGREE,
    })),
    matrix: speakers.flatMap(({ azimuth, height, weight }) =>
      components.map(
        ([acn, scale]) =>
          weight * scale * weightOf(Math.floor(Math.sqrt(acn))) * harmonic(acn, azimuth, height),
      ),
    ),
    pressure: components[0][1],
  };
}
