import { RADIANS_PER_DEGREE, wrapDegrees, type Atom, type Source } from '../sdk/index.js';

// Sines at whole degrees, exact at the quarter turns. With a short series for the rest they give
// full precision at about a third of the cost of Math.sin and Math.cos.
const SINES = Float64Array.from({ length: 451 }, (_, i) =>
  i % 180 === 0 ? 0 : Math.sin((i - 180) * RADIANS_PER_DEGREE),
);

/** The sine and cosine of an angle from -180 to 180 degrees. */
class Angle {
  degrees = NaN;
  sin = -0;
  cos = -0;

  solve(): void {
    const whole = Math.floor(this.degrees + 180.5) | 0;
    const rest = (this.degrees - (whole - 180)) * RADIANS_PER_DEGREE;
    const square = rest * rest;
    const sin = rest * (1 + square * (-1 / 6 + square * (1 / 120)));
    const cos = 1 + square * (-1 / 2 + square * (1 / 24));
    this.sin = SINES[whole] * cos + SINES[whole + 90] * sin;
    this.cos = SINES[whole + 90] * cos - SINES[whole] * sin;
  }
}

const angle = new Angle();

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
  readonly direction = new Direction();
  coord: readonly Atom[] | undefined = undefined;

  // Most movement keeps its elevation.
  private solvedElevation = -0;
  private flat = 1;
  private up = -0;

  constructor(readonly index: number) {}

  fromPolar(): void {
    const { direction } = this;
    if (this.elevation !== this.solvedElevation) {
      const elevation = wrapDegrees(this.elevation);
      const over = Math.abs(elevation) > 90;
      if (over) this.azimuth += 180;
      this.elevation = over ? Math.sign(elevation) * 180 - elevation : elevation;
      this.solvedElevation = angle.degrees = this.elevation;
      angle.solve();
      this.flat = angle.cos;
      this.up = angle.sin;
    }
    if (!(this.azimuth > -180 && this.azimuth <= 180))
      this.azimuth = wrapDegrees(this.azimuth % 360);
    angle.degrees = this.azimuth;
    angle.solve();
    const distance = (this.distance = this.distance > 0 ? this.distance : 0);
    this.x = distance * (direction.x = 0 - this.flat * angle.sin);
    this.y = distance * (direction.y = this.flat * angle.cos);
    this.z = distance * (direction.z = this.up);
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
    this.coord = target.coord;
    this.fromPolar();
  }
}
