import { clamp, dot } from 'periphon/sdk';
import type { Layout, Source, SpeakerMesh } from 'periphon/sdk';
import { normalise, type Spread } from './spread.js';

/** The mean angle in radians between neighbouring speakers; a quarter turn where none meet. */
function spacingOf({ points, triangles }: SpeakerMesh): number {
  const angles = triangles
    .flatMap((corners) => corners.map((p, i) => [points[p], points[corners[(i + 1) % 3]]]))
    .filter(([a, b]) => !a.virtual && !b.virtual)
    .map(([a, b]) => Math.acos(clamp(dot(a, b), -1, 1)));
  return angles.reduce((sum, angle) => sum + angle, 0) / angles.length || Math.PI / 2;
}

/**
 * Spread on a rig with height. A circle of extra directions, as Pulkki uses, cannot be oriented
 * continuously over a whole sphere. So this fades toward what the triplet's gains look like once
 * blurred: a round window over the speakers, wider than their spacing by the source's reach.
 */
export class SphereSpread {
  private readonly directions: Float64Array;
  /** The cosine of each speaker's elevation. */
  private readonly radii: Float64Array;
  readonly spacing: number;

  constructor(mesh: SpeakerMesh, { speakers }: Layout) {
    const coordinates = speakers.flatMap(({ direction: { x, y, z } }) => [x, y, z]);
    this.directions = Float64Array.from(coordinates);
    this.radii = Float64Array.from(speakers, ({ direction: { x, y } }) => Math.hypot(x, y));
    this.spacing = spacingOf(mesh);
  }

  /** `out` holds the gains of the point source. */
  widen(source: Source, { reach, flood, wide, tall }: Spread, out: Float32Array): void {
    const { directions, radii, spacing } = this;
    const { x, y, z } = source.direction;
    const radius = Math.sqrt(x * x + y * y);
    const count = directions.length / 3;
    const edge = Math.cos(Math.min(spacing + reach, Math.PI));
    const point = ((1 - flood) * spacing) / (spacing + reach);
    const blurred = (1 - flood - point) / (1 - edge);
    for (let i = 0; i < count; i++) {
      const cosine = x * directions[3 * i] + y * directions[3 * i + 1] + z * directions[3 * i + 2];
      // How far the cosine falls short of 1 is the sum of a part for height and a part for azimuth.
      const level = radius * radii[i] + z * directions[3 * i + 2];
      const stretched = cosine + tall * (1 - level) + wide * (level - cosine);
      out[i] = point * out[i] + blurred * Math.max(0, stretched - edge) + flood;
    }
    normalise(out, count);
  }
}
