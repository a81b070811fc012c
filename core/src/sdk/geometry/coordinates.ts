import { RADIANS_PER_DEGREE, type Degrees } from '../units.js';

/** x right, y front, z up. */
export interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface Polar {
  /** 0 is front, and positive is left. */
  readonly azimuth: Degrees;
  /** Positive is up. */
  readonly elevation: Degrees;
  /** 1 is the speaker ring. */
  readonly distance: number;
}

/** One point in every form. Azimuth lies in -180 to 180, and elevation in -90 to 90. */
export interface Position extends Polar, Vector {
  /** The unit vector toward the point. It is defined at the origin too. */
  readonly direction: Vector;
}

/** Into -180 (excluded) to 180. */
export function wrapDegrees(angle: Degrees): Degrees {
  return angle - 360 * Math.ceil((angle - 180) / 360);
}

export function dot(a: Vector, b: Vector): number {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

/** Allocates, so it is not for `gains` or `process`. */
export function toVector(azimuth: Degrees, elevation: Degrees, distance = 1): Vector {
  const flat = distance * Math.cos(elevation * RADIANS_PER_DEGREE);
  return {
    x: 0 - flat * Math.sin(azimuth * RADIANS_PER_DEGREE),
    y: flat * Math.cos(azimuth * RADIANS_PER_DEGREE),
    z: distance * Math.sin(elevation * RADIANS_PER_DEGREE),
  };
}

/** Allocates. The origin lies at azimuth 0, elevation 0. */
export function toPolar({ x, y, z }: Vector): Polar {
  return {
    azimuth: Math.atan2(0 - x, y + 0) / RADIANS_PER_DEGREE,
    elevation: Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE,
    distance: Math.hypot(x, y, z),
  };
}

/** Allocates. An elevation past a pole comes down on the other side. */
export function positionAt(azimuth: Degrees, elevation: Degrees = 0, distance = 1): Position {
  const up = wrapDegrees(elevation);
  const over = Math.abs(up) > 90;
  return {
    azimuth: wrapDegrees(over ? azimuth + 180 : azimuth),
    elevation: over ? Math.sign(up) * 180 - up : up,
    distance,
    ...toVector(azimuth, elevation, distance),
    direction: toVector(azimuth, elevation),
  };
}
