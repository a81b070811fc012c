import type { FilterBand, Frames, Hertz, Parameters } from 'periphon/sdk';
import { boolean, choice, Filter, FILTER_TYPES, float } from 'periphon/sdk';

const BANDS = 8;
const BAND: Parameters = {
  enabled: boolean({ default: true }),
  type: choice(FILTER_TYPES),
  frequency: float({
    min: 10,
    max: 24000,
    default: 1000,
    unit: 'Hz',
    midpoint: 1000,
    smooth: false,
  }),
  gain: float({ min: -90, max: 40, default: 0, unit: 'dB', smooth: false }),
  q: float({ min: 0.01, max: 100, default: Math.SQRT1_2, midpoint: 1, smooth: false }),
};
const [ENABLED, TYPE, FREQUENCY, GAIN, Q, BAND_LENGTH] = [0, 1, 2, 3, 4, 5];

/** Every band's parameters, in the order that `Equaliser` reads them. Bands count from 1. */
export function bandParameters(idOf: (band: number, field: string) => string): Parameters {
  return Object.fromEntries(
    Array.from({ length: BANDS }, (_, b) =>
      Object.entries(BAND).map(([field, parameter]) => [idOf(b + 1, field), parameter] as const),
    ).flat(),
  );
}

/** The same ids, band by band. */
export function bandsOf(idOf: (band: number, field: string) => string): FilterBand[] {
  return Array.from({ length: BANDS }, (_, b) => {
    const id = (field: string): string => idOf(b + 1, field);
    const shape = { frequency: id('frequency'), gain: id('gain'), q: id('q') };
    return { enabled: id('enabled'), type: id('type'), ...shape };
  });
}

/** Eight filters in a row, on one channel. A flat band costs nothing. */
export class Equaliser {
  private readonly filters: readonly Filter[];

  constructor(sampleRate: Hertz) {
    this.filters = Array.from({ length: BANDS }, () => new Filter(sampleRate));
  }

  get transparent(): boolean {
    for (let b = 0; b < BANDS; b++) if (!this.filters[b].transparent) return false;
    return true;
  }

  get state(): readonly Float64Array[] {
    return this.filters.map(({ state }) => state);
  }

  get tail(): Frames {
    let tail = 0;
    for (let b = 0; b < BANDS; b++) tail += this.filters[b].tail;
    return tail;
  }

  /** The bands' parameters stand first in `values`. */
  design(values: Float32Array, enabled: boolean, frames: Frames): void {
    for (let b = 0, at = 0; b < BANDS; b++, at += BAND_LENGTH) {
      const filter = this.filters[b];
      const on = enabled && values[at + ENABLED] > 0;
      const type = FILTER_TYPES[Math.round(values[at + TYPE]) | 0];
      if (
        on === filter.enabled &&
        type === filter.type &&
        values[at + FREQUENCY] === filter.frequency &&
        values[at + GAIN] === filter.gain &&
        values[at + Q] === filter.q
      )
        continue;
      filter.enabled = on;
      filter.type = type;
      filter.frequency = values[at + FREQUENCY];
      filter.gain = values[at + GAIN];
      filter.q = values[at + Q];
      filter.design(frames);
    }
  }

  reset(): void {
    for (let b = 0; b < BANDS; b++) this.filters[b].reset();
  }

  process(input: Float32Array, output: Float32Array, frames: Frames): void {
    let from = input;
    for (let b = 0; b < BANDS; b++) {
      if (this.filters[b].transparent) continue;
      this.filters[b].process(from, output, frames);
      from = output;
    }
    if (from === input) output.set(input);
  }
}
