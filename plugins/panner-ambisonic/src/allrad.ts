import { Matrix } from 'ml-matrix';
import { clamp, dot, wrapDegrees } from 'periphon/sdk';
import type { Layout, SpeakerMesh, Vector } from 'periphon/sdk';
import { circleGrid, sphereGrid, type GridPoint } from './grid.js';
import { inverseNorm, type Harmonics } from './harmonics.js';
import { orderWeights, type Weighting } from './order-weights.js';

const LEVELLING_ROUNDS = 40;
/** Levelling stops once no direction's amplitude is further than this part from its target. */
const LEVEL_ENOUGH = 0.02;

function isEvenRing({ speakers }: Layout): boolean {
  const azimuths = speakers.map(({ azimuth }) => azimuth).sort((a, b) => a - b);
  const step = 360 / azimuths.length;
  return azimuths.every((a, i) => Math.abs(wrapDegrees(a - azimuths[0] - i * step)) < 0.01);
}

/** Dense enough for several to fall between any two real speakers. */
function virtualSpeakers(layout: Layout, harmonics: Harmonics): GridPoint[] {
  const { length } = layout.speakers;
  if (!harmonics.circular) return sphereGrid(12 * Math.max(5, Math.ceil(Math.sqrt(length))));
  // An even ring with enough speakers is ideal as it stands, and panning would only blur it.
  if (length > 2 * harmonics.order && isEvenRing(layout)) {
    return circleGrid(length, layout.speakers[0].azimuth);
  }
  return circleGrid(360 * Math.max(2, Math.ceil(length / 40)));
}

/** 1, but sinking to its `downmix` toward an imaginary point that lies outside the rig. */
function downmixLevel({ imaginary, speakers }: Layout, mesh: SpeakerMesh, toward: Vector): number {
  if (mesh.flat || mesh.covers(toward)) return 1;
  return imaginary.reduce((level, { direction, downmix }) => {
    const nearest = Math.max(...speakers.map((speaker) => dot(speaker.direction, direction)));
    const away = clamp((1 - dot(toward, direction)) / (1 - nearest), 0, 1) || 0;
    return level * (1 - (1 - Math.min(downmix, 1)) * (1 - away) ** 2);
  }, 1);
}

/**
 * Plain AllRAD is louder where speakers are sparse, and at the edge of a rig. Each round scales
 * every direction's gains to the target, and finds the decoder that comes nearest to the result.
 */
function level(decoder: Matrix, harmonics: Harmonics, target: (toward: Vector) => number): Matrix {
  const { order, orders, circular } = harmonics;
  const grid = circular ? circleGrid(360) : sphereGrid(2 * order + 10);
  const encoded = new Float32Array(orders.length);
  const sources = new Matrix(grid.length, orders.length);
  grid.forEach(({ direction }, i) => {
    harmonics.encode(direction, encoded);
    sources.setRow(i, encoded);
  });
  const analysis = sources
    .transpose()
    .mulRowVector(grid.map(({ weight }) => weight))
    .mulColumnVector(Array.from(orders, (n) => inverseNorm(harmonics, n)))
    .transpose();
  const targets = grid.map(({ direction }) => target(direction));
  for (let round = 0; round < LEVELLING_ROUNDS; round++) {
    const powers = sources.mmul(decoder.transpose().mmul(decoder)).mul(sources).sum('row');
    const corrections = powers.map((power, i) => targets[i] / Math.sqrt(Math.max(power, 1e-12)));
    const error = Math.max(
      ...corrections.map((factor, i) => Math.abs(1 - 1 / factor) * targets[i]),
    );
    decoder = decoder.mmul(sources.transpose().mulRowVector(corrections).mmul(analysis));
    if (error < LEVEL_ENOUGH) break;
  }
  return decoder;
}

/**
 * All-round ambisonic decoding (Zotter and Frank 2012): decode to an ideal array of virtual
 * speakers, and pan those onto the real ones. Returns a row for each speaker. A source has unit
 * power.
 */
export function allRad(
  layout: Layout,
  mesh: SpeakerMesh,
  harmonics: Harmonics,
  options: { readonly weights: Weighting; readonly downmix: boolean },
): number[][] {
  const { orders } = harmonics;
  const encoded = new Float32Array(orders.length);
  const gains = new Float32Array(layout.speakers.length);
  const rows = layout.speakers.map(() => new Float64Array(orders.length));
  for (const { direction, weight } of virtualSpeakers(layout, harmonics)) {
    harmonics.encode(direction, encoded);
    mesh.pan(direction, gains.fill(0));
    for (let speaker = 0; speaker < gains.length; speaker++) {
      if (gains[speaker] === 0) continue;
      const row = rows[speaker];
      for (let i = 0; i < row.length; i++) row[i] += weight * gains[speaker] * encoded[i];
    }
  }
  const weights = orderWeights(harmonics, options.weights);
  const decoder = new Matrix(rows).mulRowVector(
    Array.from(orders, (n) => weights[n] * inverseNorm(harmonics, n)),
  );
  const target = (toward: Vector): number =>
    options.downmix ? downmixLevel(layout, mesh, toward) : 1;
  return level(decoder, harmonics, target).to2DArray();
}
