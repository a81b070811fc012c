import type { Vector } from 'periphon/sdk';

export const MAX_ORDER = 7;

/** A set of functions of direction that a sound field is written in. */
export interface Harmonics {
  readonly order: number;
  /** Only those that a ring on the horizon can tell apart. */
  readonly circular: boolean;
  /** The order of each channel. */
  readonly orders: Int32Array;
  /** Does not allocate. */
  encode(direction: Vector, out: Float32Array): void;
}

/** In SN3D, the factor that makes the harmonic of order n and degree ±n out of cos or sin nφ. */
export const SECTORAL = new Float64Array(MAX_ORDER + 1).fill(1);
for (let n = 2; n <= MAX_ORDER; n++) SECTORAL[n] = SECTORAL[n - 1] * Math.sqrt(1 - 0.5 / n);

const ordersUpTo = (order: number): Int32Array =>
  Int32Array.from({ length: (order + 1) ** 2 }, (_, acn) => Math.sqrt(acn));

/** By ACN: Y(n, m) = RISE z Y(n - 1, m) - FALL Y(n - 2, m), the Legendre recurrence in SN3D. */
const RISE = new Float64Array((MAX_ORDER + 1) ** 2);
const FALL = new Float64Array(RISE.length);
for (let n = 1; n <= MAX_ORDER; n++) {
  for (let m = 0; m < n; m++) {
    RISE[n * n + n + m] = (2 * n - 1) / Math.sqrt(n * n - m * m);
    FALL[n * n + n + m] = Math.sqrt(((n - 1) ** 2 - m * m) / (n * n - m * m));
  }
}

const [ROOT_3, ROOT_15, ROOT_3_8, ROOT_5_8] = [3, 15, 3 / 8, 5 / 8].map(Math.sqrt);

/** AmbiX: ACN order, SN3D, no Condon-Shortley phase. */
export class SphericalHarmonics implements Harmonics {
  readonly circular = false;
  readonly orders: Int32Array;

  constructor(readonly order: number) {
    this.orders = ordersUpTo(order);
  }

  encode(direction: Vector, out: Float32Array): void {
    const { order } = this;
    if (order <= 3) return this.encodeLow(direction, out);
    const { x: right, y: front, z } = direction;
    // (front + i left) to the power m, which holds cos mφ and sin mφ.
    let cosine = 1;
    let sine = 0;
    for (let m = 0; m <= order; m++) {
      let before = 0;
      let legendre = SECTORAL[m];
      for (let n = m, middle = m * m + m; ;) {
        out[middle - m] = legendre * sine;
        out[middle + m] = legendre * cosine;
        if (++n > order) break;
        middle += 2 * n;
        const next = RISE[middle + m] * z * legendre - FALL[middle + m] * before;
        before = legendre;
        legendre = next;
      }
      const turned = cosine * front + sine * right;
      sine = sine * front - cosine * right;
      cosine = turned;
    }
  }

  /** The same, written out for the orders that most shows use. */
  private encodeLow(direction: Vector, out: Float32Array): void {
    const { y: front, z } = direction;
    const left = 0 - direction.x;
    out[0] = 1;
    if (this.order < 1) return;
    out[1] = left;
    out[2] = z;
    out[3] = front;
    if (this.order < 2) return;
    const sine = 2 * front * left;
    const cosine = front * front - left * left;
    out[4] = (ROOT_3 / 2) * sine;
    out[5] = ROOT_3 * left * z;
    out[6] = 1.5 * z * z - 0.5;
    out[7] = ROOT_3 * front * z;
    out[8] = (ROOT_3 / 2) * cosine;
    if (this.order < 3) return;
    const tesseral = ROOT_3_8 * (5 * z * z - 1);
    out[9] = ROOT_5_8 * (sine * front + cosine * left);
    out[10] = (ROOT_15 / 2) * z * sine;
    out[11] = tesseral * left;
    out[12] = z * (2.5 * z * z - 1.5);
    out[13] = tesseral * front;
    out[14] = (ROOT_15 / 2) * z * cosine;
    out[15] = ROOT_5_8 * (cosine * front - sine * left);
  }
}

/** 1, then sin mφ and cos mφ for each order, fading with elevation as their AmbiX twins do. */
export class CircularHarmonics implements Harmonics {
  readonly circular = true;
  readonly orders: Int32Array;

  constructor(readonly order: number) {
    this.orders = Int32Array.from({ length: 2 * order + 1 }, (_, i) => (i + 1) >> 1);
  }

  encode(direction: Vector, out: Float32Array): void {
    const { x: right, y: front } = direction;
    let cosine = 1;
    let sine = 0;
    out[0] = 1;
    for (let m = 1; m <= this.order; m++) {
      const turned = cosine * front + sine * right;
      out[2 * m - 1] = sine = sine * front - cosine * right;
      out[2 * m] = cosine = turned;
    }
  }
}

/** The reciprocal of a channel's mean square, over the sphere or round the horizon. */
export function inverseNorm({ circular }: Harmonics, order: number): number {
  return circular ? Math.min(order + 1, 2) : 2 * order + 1;
}
