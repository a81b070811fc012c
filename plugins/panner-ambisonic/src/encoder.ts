import { isPoint, spreadOf } from 'periphon/sdk';
import type { GainPanner, Layout, SharedMatrix, Source } from 'periphon/sdk';
import type { Decoder } from './decoder.js';
import { inverseNorm, type Harmonics } from './harmonics.js';

/** Writes a source's harmonics. Spread fades the higher orders, and W stays at 1. */
export class Encoder implements GainPanner {
  readonly outputs: number | Layout;
  /** The gain that spread last gave each order. */
  protected readonly taper: Float64Array;

  constructor(protected readonly harmonics: Harmonics) {
    this.outputs = harmonics.orders.length;
    this.taper = new Float64Array(harmonics.order + 1);
  }

  gains(source: Source, out: Float32Array): void {
    this.harmonics.encode(source.direction, out);
    if (!isPoint(source)) this.blur(source, out);
  }

  /**
   * A Gaussian blur on the sphere scales order n by k^(n (n + 1) / 2). The curve for k makes a
   * source about as wide as under VBAP, and leaves only W at full spread.
   */
  protected blur(source: Source, out: Float32Array): void {
    const { taper } = this;
    const { orders } = this.harmonics;
    const squared = spreadOf(source) ** 2;
    const k = 1 - (squared * (1 + squared)) / 2;
    taper[0] = 1;
    for (let n = 1, step = k; n < taper.length; n++, step *= k) taper[n] = taper[n - 1] * step;
    for (let i = 1; i < orders.length; i++) out[i] *= taper[orders[i]];
  }
}

/** An encoder whose decoder follows the mix. Knowing the decoder, it keeps the power constant. */
export class DecodedEncoder extends Encoder {
  override readonly outputs: Layout;
  readonly matrix: SharedMatrix;
  /** Each order's part in a point source's power, averaged over all directions. */
  private readonly powers: Float64Array;

  constructor(layout: Layout, { harmonics, rows }: Decoder) {
    super(harmonics);
    this.outputs = layout;
    this.matrix = { inputs: harmonics.orders.length, gains: Float32Array.from(rows.flat()) };
    const powers = new Float64Array(harmonics.order + 1);
    for (const row of rows) {
      harmonics.orders.forEach((n, i) => (powers[n] += row[i] ** 2 / inverseNorm(harmonics, n)));
    }
    const total = powers.reduce((sum, power) => sum + power);
    this.powers = powers.map((power) => power / total);
  }

  override gains(source: Source, out: Float32Array): void {
    const { harmonics } = this;
    harmonics.encode(source.direction, out);
    if (!isPoint(source) || (harmonics.circular && source.direction.z !== 0)) {
      this.blur(source, out);
      this.restorePower(source, out);
    }
  }

  private restorePower(source: Source, out: Float32Array): void {
    const { taper, powers } = this;
    const { circular, orders } = this.harmonics;
    const { z } = source.direction;
    // Off the horizon, each circular order is weaker than the last by the elevation's cosine.
    const step = circular ? 1 - z * z : 1;
    let power = 0;
    for (let n = 0, left = 1; n < taper.length; n++, left *= step) {
      power += powers[n] * taper[n] * taper[n] * left;
    }
    const level = power > 1e-6 ? 1 / Math.sqrt(power) : 1;
    for (let i = 0; i < orders.length; i++) out[i] *= level;
  }
}
