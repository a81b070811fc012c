import { Extent } from 'periphon/sdk';
import type { GainPanner, Layout, SharedMatrix, Source } from 'periphon/sdk';
import type { Decoder } from './decoder.js';
import { inverseNorm, type Harmonics } from './harmonics.js';

/** Writes a source's harmonics. Spread fades the higher orders, and W stays at 1. */
export class Encoder implements GainPanner {
  readonly outputs: number | Layout;
  protected readonly extent = new Extent();

  constructor(protected readonly harmonics: Harmonics) {
    this.outputs = harmonics.orders.length;
  }

  gains(source: Source, out: Float32Array): void {
    this.harmonics.encode(source.direction, out);
    if (this.extent.measure(source)) this.blur(out);
  }

  /**
   * A Gaussian blur on the sphere scales order n by k^(n (n + 1) / 2). The curve for k makes a
   * source about as wide as under VBAP, and leaves only W at full spread.
   */
  protected blur(out: Float32Array): void {
    const { orders } = this.harmonics;
    const squared = this.extent.spread * this.extent.spread;
    const k = 1 - (squared * (1 + squared)) / 2;
    for (let i = 1, step = 1, taper = 1; i < orders.length; i++) {
      if (orders[i] > orders[i - 1]) taper *= step *= k;
      out[i] *= taper;
    }
  }
}

/** An encoder whose decoder follows the mix. Knowing the decoder, it keeps the power constant. */
export class DecodedEncoder extends Encoder {
  override readonly outputs: Layout;
  readonly matrix: SharedMatrix;
  /** The decoded power as a quadratic form in the harmonics: its lower triangle, row by row. */
  private readonly power: Float64Array;
  /** Of a point source, over all directions. */
  private readonly meanPower: number;
  private readonly point: Float32Array;

  constructor(layout: Layout, { harmonics, rows }: Decoder) {
    super(harmonics);
    const { orders } = harmonics;
    const channels = [...orders.keys()];
    const product = (i: number, j: number): number =>
      rows.reduce((sum, row) => sum + row[i] * row[j], 0);
    this.outputs = layout;
    this.matrix = { inputs: orders.length, gains: Float32Array.from(rows.flat()) };
    this.power = Float64Array.from(
      channels.flatMap((i) => channels.slice(0, i + 1).map((j) => (j < i ? 2 : 1) * product(i, j))),
    );
    this.meanPower = orders.reduce(
      (sum, n, i) => sum + product(i, i) / inverseNorm(harmonics, n),
      0,
    );
    this.point = new Float32Array(orders.length);
  }

  override gains(source: Source, out: Float32Array): void {
    const { harmonics, point } = this;
    harmonics.encode(source.direction, out);
    if (!this.extent.measure(source) && !(harmonics.circular && source.direction.z !== 0)) return;
    for (let i = 0; i < point.length; i++) point[i] = out[i];
    this.blur(out);
    this.restorePower(source, out);
  }

  private restorePower(source: Source, out: Float32Array): void {
    const { power, point } = this;
    const { z } = source.direction;
    let before = 0;
    let after = 0;
    for (let i = 0, cell = 0; i < point.length; i++) {
      let pointRow = 0;
      let blurredRow = 0;
      for (let j = 0; j <= i; j++, cell++) {
        pointRow += power[cell] * point[j];
        blurredRow += power[cell] * out[j];
      }
      before += pointRow * point[i];
      after += blurredRow * out[i];
    }
    // The aim moves from this direction's own power to the mean as the direction ceases to matter.
    // Circular harmonics fade with elevation, so there it is the mean from 6 degrees up or down.
    const lift = this.harmonics.circular ? 100 * z * z : 0;
    const aim = before + (this.meanPower - before) * Math.min(1, this.extent.spread + lift);
    const level = Math.sqrt(Math.max(0, aim) / Math.max(after, 1e-9));
    for (let i = 0; i < point.length; i++) out[i] *= level;
  }
}
