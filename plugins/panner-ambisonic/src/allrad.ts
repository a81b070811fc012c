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

/** For each speaker, a gain for each harmonic. */
type Rows = Float64Array[];

/** Adds one grid point's share to a fit: each speaker's gain there, times the point's harmonics. */
function addPoint(rows: Rows, gains: Float32Array, encoded: Float32Array, weight: number): void {
  for (let speaker = 0; speaker < gains.length; speaker++) {
    if (gains[speaker] === 0) continue;
    const row = rows[speaker];
    const share = weight * gains[speaker];
    for (let i = 0; i < encoded.length; i++) row[i] += share * encoded[i];
  }
}

/** Writes the speakers' gains, and returns their power. */
function decode(rows: Rows, encoded: Float32Array, gains: Float32Array): number {
  let power = 0;
  for (let speaker = 0; speaker < gains.length; speaker++) {
    const row = rows[speaker];
    let gain = 0;
    for (let i = 0; i < encoded.length; i++) gain += row[i] * encoded[i];
    gains[speaker] = gain;
    power += gain * gain;
  }
  return power;
}

/**
 * The decoder that comes nearest to giving each point of a grid the gains that `aim` writes,
 * times the factor that it returns.
 */
function fit(
  speakers: number,
  harmonics: Harmonics,
  grid: readonly GridPoint[],
  aim: (direction: Vector, encoded: Float32Array, gains: Float32Array, point: number) => number,
): Rows {
  const { orders } = harmonics;
  const encoded = new Float32Array(orders.length);
  const gains = new Float32Array(speakers);
  const rows = Array.from(gains, () => new Float64Array(orders.length));
  grid.forEach(({ direction, weight }, point) => {
    harmonics.encode(direction, encoded);
    addPoint(rows, gains, encoded, weight * aim(direction, encoded, gains, point));
  });
  return rows.map((row) => row.map((cell, i) => cell * inverseNorm(harmonics, orders[i])));
}

/**
 * Plain AllRAD is louder where speakers are sparse, and at the edge of a rig. Each round scales
 * every direction's gains to the target, and finds the decoder that comes nearest to the result.
 */
function level(rows: Rows, harmonics: Harmonics, target: (toward: Vector) => number): Rows {
  const grid = harmonics.circular ? circleGrid(360) : sphereGrid(2 * harmonics.order + 10);
  const targets = grid.map(({ direction }) => target(direction));
  for (let round = 0; round < LEVELLING_ROUNDS; round++) {
    let error = 0;
    rows = fit(rows.length, harmonics, grid, (_direction, encoded, gains, point) => {
      const amplitude = Math.sqrt(Math.max(decode(rows, encoded, gains), 1e-12));
      error = Math.max(error, Math.abs(targets[point] - amplitude));
      return targets[point] / amplitude;
    });
    if (error < LEVEL_ENOUGH) break;
  }
  return rows;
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
  const grid = virtualSpeakers(layout, harmonics);
  const weights = orderWeights(harmonics, options.weights);
  const rows = fit(layout.speakers.length, harmonics, grid, (direction, _encoded, gains) => {
    mesh.pan(direction, gains.fill(0));
    return 1;
  }).map((row) => row.map((cell, i) => cell * weights[harmonics.orders[i]]));
  const target = (toward: Vector): number =>
    options.downmix ? downmixLevel(layout, mesh, toward) : 1;
  return level(rows, harmonics, target).map((row) => [...row]);
}
