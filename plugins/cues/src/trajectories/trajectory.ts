import { RADIANS_PER_DEGREE, toVector } from 'periphon/sdk';
import type { ControlChange, Degrees, Seconds, Vector } from 'periphon/sdk';
import type { Lane, Trajectory } from '../service/index.js';

export const CARTESIAN = ['x', 'y', 'z'] as const;
export const POLAR = ['azimuth', 'elevation', 'distance'] as const;
export const LANES = [...CARTESIAN, ...POLAR, 'divergence', 'level'] as const;

export type Axis = (typeof CARTESIAN | typeof POLAR)[number];

/** The source or the mix, and the axis, of a path that is a coordinate. */
export function coordinateAt(path: string): { owner: string; axis: Axis } | undefined {
  const match = /^(\/.*\/(?:source\/\d+|mix\/[^/]+))\/([xyz]|azimuth|elevation|distance)$/.exec(
    path,
  );
  return match ? { owner: match[1], axis: match[2] as Axis } : undefined;
}

export const otherSystem = (axis: Axis): readonly Axis[] => (axis.length > 1 ? CARTESIAN : POLAR);

/** In a cue file, this much of `x`, `y` or `z` reaches the speaker ring. */
export const MAP_UNITS = 1000;

/** Applied in this order. */
export interface Placement {
  readonly scale: Vector;
  /** About the centre of the room. Positive is left, as for azimuth. */
  readonly rotation: Degrees;
  readonly offset: Vector;
}

/** The source that a change starts on its trajectory, if it does. */
export const launchedBy = ({ path, value }: ControlChange): string | undefined =>
  value === true ? /^(.*)\/trajectory\/enabled$/.exec(path)?.[1] : undefined;

export const durationOf = ({ times }: Trajectory): Seconds => times[times.length - 1];

/** The index of the first node at or after `time`, or of the last node. */
export function nodeFrom({ times }: Trajectory, time: Seconds): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Undefined for a lane that the trajectory does not have. */
export function laneAt(trajectory: Trajectory, lane: Lane, time: Seconds): number | undefined {
  const values = trajectory.lanes[lane];
  const next = nodeFrom(trajectory, time);
  if (!values || next === 0) return values?.[0];
  const { times } = trajectory;
  const part = Math.min(1, (time - times[next - 1]) / (times[next] - times[next - 1]));
  return values[next - 1] * (1 - part) + values[next] * part;
}

/** In a source's coordinates, where 1 is the speaker ring. */
export function pointAt(trajectory: Trajectory, time: Seconds, placement: Placement): Vector {
  const at = (lane: Lane, otherwise = 0): number => laneAt(trajectory, lane, time) ?? otherwise;
  const drawn = POLAR.some((lane) => lane in trajectory.lanes)
    ? toVector(at('azimuth'), at('elevation'), at('distance', 1))
    : { x: at('x') / MAP_UNITS, y: at('y') / MAP_UNITS, z: at('z') / MAP_UNITS };
  const { scale, rotation, offset } = placement;
  const [x, y] = [drawn.x * scale.x, drawn.y * scale.y];
  const angle = rotation * RADIANS_PER_DEGREE;
  return {
    x: x * Math.cos(angle) - y * Math.sin(angle) + offset.x,
    y: x * Math.sin(angle) + y * Math.cos(angle) + offset.y,
    z: drawn.z * scale.z + offset.z,
  };
}
