import { clamp, dot, RADIANS_PER_DEGREE } from 'periphon/sdk';
import type { Layout, Source, SpeakerMesh } from 'periphon/sdk';
import { normalise, Tap, type Spread } from './spread.js';

/** Pulkki's extra directions lie at 1/4, 1/2 and all of the reach, on both sides. */
const TAP_PAIRS = 3;
/** What his full spread adds to every speaker, beside the 1 of each direction. */
const FLOOD_GAIN = 10;
/**
 * He drops a direction that the rig does not cover, which makes the gains jump. Here it fades out
 * over its first degree outside: the widest fade that leaves his gains at whole degrees unchanged.
 */
const FADE = Math.sin(RADIANS_PER_DEGREE);

/** An arc without speakers: its middle, and the sine and cosine of half its width. */
interface Opening {
  readonly x: number;
  readonly y: number;
  readonly sine: number;
  readonly cosine: number;
}

/** Spread on a flat rig, by the formula of Pulkki's `vbap` object. */
export class RingSpread {
  private readonly count: number;
  private readonly openings: readonly Opening[];
  private readonly tap = new Tap();
  private readonly faded: Float32Array;

  constructor(
    private readonly mesh: SpeakerMesh,
    layout: Layout,
  ) {
    this.count = layout.speakers.length;
    this.faded = new Float32Array(this.count);
    const real = mesh.points.filter(({ virtual }) => !virtual);
    this.openings = mesh.points
      .filter(({ gap, z }) => gap && Math.abs(z) < 0.01)
      .map((middle) => {
        const cosine = clamp(Math.max(...real.map((point) => dot(point, middle))), -1, 1);
        return { x: middle.x, y: middle.y, sine: Math.sqrt(1 - cosine * cosine), cosine };
      });
  }

  /** `out` holds the gains of the point source. */
  widen(source: Source, spread: Spread, out: Float32Array): void {
    const { count, tap } = this;
    const { x, y, z } = source.direction;
    let sine = Math.sin(spread.reach / 4);
    let cosine = Math.sqrt(1 - sine * sine);
    tap.z = z;
    for (let pair = 0; pair < TAP_PAIRS; pair++) {
      for (let side = -1; side <= 1; side += 2) {
        tap.x = x * cosine - side * y * sine;
        tap.y = y * cosine + side * x * sine;
        this.addTap(source.index, out);
      }
      const doubled = 2 * sine * cosine;
      cosine = 1 - 2 * sine * sine;
      sine = doubled;
    }
    const everywhere = FLOOD_GAIN * spread.flood;
    // His full spread still leans toward the source, which would flip as it crosses the centre.
    const leaning = 1 - spread.centreness;
    for (let i = 0; i < count; i++) out[i] = leaning * out[i] + everywhere;
    normalise(out, count);
  }

  private addTap(hint: number, out: Float32Array): void {
    const { tap, openings, faded } = this;
    let outside = 0;
    for (let i = 0; i < openings.length; i++) {
      const { x, y, sine, cosine } = openings[i];
      const along = tap.x * x + tap.y * y;
      const across = Math.abs(tap.x * y - tap.y * x);
      outside = Math.max(outside, sine * along - cosine * across);
    }
    if (outside >= FADE) return;
    if (outside === 0) return this.mesh.pan(tap, out, hint);
    this.mesh.pan(tap, faded.fill(0), hint);
    for (let i = 0; i < faded.length; i++) out[i] += faded[i] * (1 - outside / FADE);
  }
}
