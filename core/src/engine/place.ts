import { MOST_PLACES } from '../graph/place-lanes.js';
import { RADIANS_PER_DEGREE, wrapDegrees, type Atom, type Source } from '../sdk/index.js';

// Sines at whole degrees, exact at the quarter turns. With a short series for the rest they give
// full precision, without a call to Math.sin or Math.cos.
const SINES = Float64Array.from({ length: 451 }, (_, i) =>
  i % 180 === 0 ? 0 : Math.sin((i - 180) * RADIANS_PER_DEGREE),
);

/** By position: its last elevation, with the cosine and sine. Most movement keeps its height. */
const HEIGHTS = new Float64Array(3 * MOST_PLACES).fill(NaN);

/** A class, so that all directions share one shape whose fields hold unboxed doubles. */
class Direction {
  x = -0;
  y = 1;
  z = -0;
}

/** A source's position in every form. Write one form, then call its `from` method. */
export class Place implements Source {
  azimuth = -0;
  elevation = -0;
  distance = 1;
  x = -0;
  y = 1;
  z = -0;
  spread = -0;
  verticalSpread = -0;
  facing = -0;
  readonly direction = new Direction();
  coord: readonly Atom[] | undefined = undefined;

  constructor(public index: number) {}

  fromPolar(): void {
    const at = 3 * this.index;
    if (!(Math.abs(this.azimuth) < 180 && this.elevation === HEIGHTS[at])) this.wrap();
    const { direction, azimuth } = this;
    const radius = HEIGHTS[at + 1];
    const whole = (azimuth + 180.5) | 0;
    const rest = (azimuth - (whole - 180)) * (Math.PI / 180);
    const square = rest * rest;
    const sin = radius * rest * (1 + square * (-1 / 6 + square * (1 / 120)));
    const cos = radius * (1 + square * (-1 / 2 + square * (1 / 24)));
    const wholeSin = SINES[whole];
    const wholeCos = SINES[whole + 90];
    const x = 0 - (wholeSin * cos + wholeCos * sin);
    const y = wholeCos * cos - wholeSin * sin;
    const z = HEIGHTS[at + 2];
    const distance = (this.distance = this.distance > 0 ? this.distance : 0);
    this.x = distance * (direction.x = x);
    this.y = distance * (direction.y = y);
    this.z = distance * (direction.z = z);
  }

  /** The origin faces front. */
  fromCartesian(): void {
    const { x, y, z, direction } = this;
    const flat = Math.sqrt(x * x + y * y);
    const distance = (this.distance = Math.sqrt(x * x + y * y + z * z));
    this.azimuth = flat > 0 ? Math.atan2(0 - x, y) / RADIANS_PER_DEGREE : 0;
    if (this.azimuth <= -180) this.azimuth = 180;
    this.elevation = z === 0 ? 0 : Math.atan2(z, flat) / RADIANS_PER_DEGREE;
    direction.x = distance > 0 ? x / distance : 0;
    direction.y = distance > 0 ? y / distance : 1;
    direction.z = distance > 0 ? z / distance : 0;
  }

  /** Covers one of `blocks` equal steps toward a target, the short way round. */
  approach(target: Place, blocks: number): void {
    this.azimuth += wrapDegrees(target.azimuth - this.azimuth) / blocks;
    this.elevation += (target.elevation - this.elevation) / blocks;
    this.distance += (target.distance - this.distance) / blocks;
    this.spread += (target.spread - this.spread) / blocks;
    this.verticalSpread += (target.verticalSpread - this.verticalSpread) / blocks;
    if (target.facing !== this.facing)
      this.facing += wrapDegrees((target.facing - this.facing) % 360) / blocks;
    this.coord = target.coord;
    this.fromPolar();
  }

  /** Brings the angles into range, and `HEIGHTS` up to date. Past a pole is down the other side. */
  private wrap(): void {
    if (!(Math.abs(this.elevation) <= 90 && Math.abs(this.azimuth) < 180)) {
      const turned = wrapDegrees(this.elevation % 360) || 0;
      const over = Math.abs(turned) > 90;
      this.elevation = over ? Math.sign(turned) * 180 - turned : turned;
      this.azimuth = wrapDegrees((over ? this.azimuth + 180 : this.azimuth) % 360) || 0;
    }
    const { elevation } = this;
    const at = 3 * this.index;
    HEIGHTS[at] = elevation;
    HEIGHTS[at + 1] = Math.abs(elevation) === 90 ? 0 : Math.cos(elevation * RADIANS_PER_DEGREE);
    HEIGHTS[at + 2] = Math.sin(elevation * RADIANS_PER_DEGREE);
  }
}
