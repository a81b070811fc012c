import { RADIANS_PER_DEGREE } from 'periphon/sdk';
import type { Layout, Source, SpeakerMesh } from 'periphon/sdk';
import type { SphereSpread } from './sphere-spread.js';
import { normalise, Spread, Tap } from './spread.js';

const TAPS = { least: 16, most: 96 };
/** A source nearer a pole than this, as the cosine of its elevation, is drawn out less and less. */
const NEAR_POLE = 0.25;

/**
 * A source whose two spreads differ. What the larger has over the smaller draws it out into a line
 * of point sources, along its circle of height or its meridian. The smaller then blurs that line.
 */
export class StretchedSpread {
  private readonly spread = new Spread();
  private readonly tap = new Tap();
  private readonly tapGains: Float32Array;
  private readonly taps: number;
  /** The rig's elevations, in radians. A tap beyond them would be folded onto a whole ring. */
  private readonly lowest: number;
  private readonly highest: number;

  constructor(
    private readonly mesh: SpeakerMesh,
    { speakers }: Layout,
    private readonly round: SphereSpread,
  ) {
    const elevations = speakers.map(({ elevation }) => elevation * RADIANS_PER_DEGREE);
    this.lowest = Math.min(...elevations);
    this.highest = Math.max(...elevations);
    this.tapGains = new Float32Array(speakers.length);
    // Three between neighbouring speakers, on a full circle.
    const wanted = 4 * Math.ceil((1.5 * Math.PI) / round.spacing);
    this.taps = Math.min(Math.max(wanted, TAPS.least), TAPS.most);
  }

  /** Returns false, and writes nothing, for a source that is round after all. */
  play(source: Source, out: Float32Array): boolean {
    const { spread } = this;
    if (source.verticalSpread === undefined) return false;
    spread.measure(source);
    const across = spread.spread;
    const up = source.verticalSpread + (1 - source.verticalSpread) * spread.centreness;
    if (across === up) return false;
    const { x, y } = source.direction;
    spread.spread = Math.min(across, up);
    const excess = Math.abs(across - up) / (1 - spread.spread);
    spread.wide = across > up ? excess : 0;
    // A meridian means nothing at a pole.
    spread.tall = across > up ? 0 : excess * Math.min(1, Math.sqrt(x * x + y * y) / NEAR_POLE);
    spread.reckon();
    this.drawLine(source, out);
    this.round.widen(source, spread, out);
    return true;
  }

  /** The taps' powers add, so that a speaker's share does not depend on how many there are. */
  private drawLine(source: Source, out: Float32Array): void {
    const { tap, tapGains, taps } = this;
    const { wide, tall } = this.spread;
    const azimuth = source.azimuth * RADIANS_PER_DEGREE;
    const elevation = source.elevation * RADIANS_PER_DEGREE;
    const bottom = Math.min(elevation, Math.max(this.lowest, elevation - (tall * Math.PI) / 2));
    const top = Math.max(elevation, Math.min(this.highest, elevation + (tall * Math.PI) / 2));
    for (let t = 0; t < taps; t++) {
      const along = (t + 0.5) / taps;
      const around = azimuth + (2 * along - 1) * wide * Math.PI;
      const height = bottom + along * (top - bottom);
      tap.x = -Math.sin(around) * Math.cos(height);
      tap.y = Math.cos(around) * Math.cos(height);
      tap.z = Math.sin(height);
      this.mesh.pan(tap, tapGains.fill(0), source.index);
      for (let i = 0; i < tapGains.length; i++) out[i] += tapGains[i] * tapGains[i];
    }
    for (let i = 0; i < tapGains.length; i++) out[i] = Math.sqrt(out[i]);
    normalise(out, tapGains.length);
  }
}
