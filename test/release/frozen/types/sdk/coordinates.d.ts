import { type Degrees } from './units.js';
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
export declare function wrapDegrees(angle: Degrees): Degrees;
export declare function dot(a: Vector, b: Vector): number;
/** Allocates, so it is not for `gains` or `process`. */
export declare function toVector(azimuth: Degrees, elevation: Degrees, distance?: number): Vector;
/** Allocates. The origin lies at azimuth 0, elevation 0. */
export declare function toPolar({ x, y, z }: Vector): Polar;
/** Allocates. An elevation past a pole comes down on the other side. */
export declare function positionAt(azimuth: Degrees, elevation?: Degrees, distance?: number): Position;
