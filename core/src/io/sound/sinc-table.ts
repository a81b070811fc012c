/**
 * A Kaiser-windowed sinc (Smith, "Digital Audio Resampling"), flat to 0.9 of the lower Nyquist
 * frequency and about 100 dB down from that frequency on.
 */
export interface SincTable {
  /** A multiple of 4. */
  readonly taps: number;
  readonly phases: number;
  /**
   * `phases + 1` rows. Row `p` gives the sound at `p / phases` of a frame after the input that
   * meets tap `taps / 2 - 1`.
   */
  readonly rows: Float32Array;
}

const TAPS = 128;
const CUTOFF = 0.95;
const BETA = 10;
/** Interpolating between this many errs by less than the window does. */
const MAX_PHASES = 1024;

const tables = new Map<string, SincTable>();

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * 1e-12; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

function createTable(stretch: number, phases: number): SincTable {
  const taps = 4 * Math.ceil((TAPS * stretch) / 4);
  const half = taps / 2;
  const rows = new Float32Array((phases + 1) * taps);
  for (let phase = 0; phase <= phases; phase++) {
    const row = new Float64Array(taps).map((_, tap) => {
      const time = tap - (half - 1) - phase / phases;
      const angle = (Math.PI * CUTOFF * time) / stretch;
      const window = besselI0(BETA * Math.sqrt(1 - (time / half) ** 2));
      return angle === 0 ? window : (window * Math.sin(angle)) / angle;
    });
    const sum = row.reduce((total, weight) => total + weight);
    rows.set(
      row.map((weight) => weight / sum),
      phase * taps,
    );
  }
  return { taps, phases, rows };
}

/**
 * `ratio` is the input rate over the output rate. Outputs fall on `wanted` places between two
 * inputs; where those are too many, the table has fewer and the caller interpolates.
 */
export function sincTable(ratio: number, wanted: number): SincTable {
  const stretch = Math.max(1, ratio);
  const phases = Math.min(wanted, Math.ceil(MAX_PHASES / stretch));
  const key = `${stretch} ${phases}`;
  const table = tables.get(key) ?? createTable(stretch, phases);
  tables.set(key, table);
  return table;
}
