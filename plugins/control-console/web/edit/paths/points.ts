// The points of a trajectory in cues.yaml, as the page reads and changes them.
import { toPolar, toVector, wrapDegrees } from 'periphon/sdk';
import type { DocumentChange, DocumentPlace, PlainValue, Seconds, Vector } from 'periphon/sdk';
import { listOf, valueAt } from '../../fields/slot.js';
import type { Plain } from '../../protocol.js';
import { numberIn, rounded } from '../parts/numbers.js';

/** In a cue file, this much of `x`, `y` or `z` reaches the speaker ring. */
const MAP_UNITS = 1000;
const CARTESIAN = ['x', 'y', 'z'] as const;
const POLAR = ['azimuth', 'elevation', 'distance'] as const;
/** Degrees between the corners of a line that stands for an arc. */
const ARC = 4;
const MOST_CORNERS = 360;

type Axis = (typeof CARTESIAN | typeof POLAR)[number];
type Lanes = Readonly<Partial<Record<Axis, number>>>;

/** A place is in a source's units, where 1 is the speaker ring. */
export interface Timed extends Vector {
  readonly time: Seconds;
}

export interface Node extends Timed {
  /** Its coordinates in the file's units, with those that it keeps from the point before. */
  readonly lanes: Lanes;
}

export function placeOf({ x = 0, y = 0, z = 0, azimuth, elevation, distance }: Lanes): Vector {
  return (azimuth ?? elevation ?? distance) === undefined
    ? { x: x / MAP_UNITS, y: y / MAP_UNITS, z: z / MAP_UNITS }
    : toVector(azimuth ?? 0, elevation ?? 0, distance ?? 1);
}

export function nodesOf(trajectory: Plain | undefined): Node[] {
  const points = listOf(valueAt(trajectory, 'points'));
  const isPolar = points.some((point) => POLAR.some((axis) => valueAt(point, axis) !== undefined));
  let lanes: Lanes = isPolar ? { azimuth: 0, elevation: 0, distance: 1 } : { x: 0, y: 0, z: 0 };
  return points.map((point) => {
    for (const axis of isPolar ? POLAR : CARTESIAN)
      lanes = { ...lanes, [axis]: numberIn(valueAt(point, axis), 'degrees') ?? lanes[axis] };
    return { time: numberIn(valueAt(point, 'time'), 's') ?? 0, lanes, ...placeOf(lanes) };
  });
}

/** `to` in the coordinates of `near`. An azimuth keeps its whole turns, so that a spiral stays one. */
export function lanesFor(to: Vector, near: Lanes = {}): Lanes {
  if (near.azimuth === undefined)
    return Object.fromEntries(CARTESIAN.map((axis) => [axis, rounded(to[axis] * MAP_UNITS, 0)]));
  const { azimuth, elevation, distance } = toPolar(to);
  return {
    azimuth: rounded(near.azimuth + wrapDegrees(azimuth - near.azimuth), 1),
    elevation: rounded(elevation, 1),
    distance: rounded(distance, 3),
  };
}

const between = (a: Lanes, b: Lanes, part: number): Lanes =>
  Object.fromEntries(
    Object.entries(a).map(([axis, from]) => [axis, from + ((b[axis as Axis] ?? 0) - from) * part]),
  );

/** The way that a source takes: between polar points, an arc. */
export function lineThrough(all: readonly Lanes[]): Vector[] {
  return all.flatMap((lanes, i) => {
    const from = all[Math.max(0, i - 1)];
    const turn = Math.hypot(
      (lanes.azimuth ?? 0) - (from.azimuth ?? 0),
      (lanes.elevation ?? 0) - (from.elevation ?? 0),
    );
    const length = Math.min(Math.ceil(turn / ARC) || 1, MOST_CORNERS);
    return Array.from({ length }, (_, step) => placeOf(between(from, lanes, (step + 1) / length)));
  });
}

/** Where it is on the plan is always written, since that reads best. The rest only if it changes. */
function pointOf(time: Seconds, lanes: Lanes, before: Lanes = { z: 0 }): PlainValue {
  const isWritten = ([axis, value]: [string, number]): boolean =>
    ['x', 'y', 'azimuth'].includes(axis) || value !== before[axis as Axis];
  return { time: rounded(time, 3), ...Object.fromEntries(Object.entries(lanes).filter(isWritten)) };
}

/** As items to follow `last`. */
export function pointsOf(samples: readonly Timed[], last?: Node): PlainValue[] {
  let before = last?.lanes;
  return samples.map((sample) => {
    const lanes = lanesFor(sample, before);
    const point = pointOf(sample.time, lanes, before);
    before = lanes;
    return point;
  });
}

/** Changes to one trajectory. Each leaves every other point where it was. */
export class Points {
  readonly nodes: readonly Node[];
  private readonly list: DocumentPlace;

  constructor(
    private readonly top: Plain,
    index: number,
  ) {
    this.list = ['trajectories', index, 'points'];
    this.nodes = nodesOf(valueAt(top, 'trajectories', index));
  }

  move(places: ReadonlyMap<number, Vector>): DocumentChange[] {
    const wanted = this.nodes.map(({ lanes }, i) => {
      const to = places.get(i);
      return to ? lanesFor(to, lanes) : lanes;
    });
    return wanted.flatMap((lanes, i) =>
      this.keep(
        i,
        lanes,
        i > 0 ? wanted[i - 1] : { x: 0, y: 0, z: 0, azimuth: 0, elevation: 0, distance: 1 },
      ),
    );
  }

  /** Half way to the next point, or else a second after the last. */
  addAfter(index: number): DocumentChange[] {
    const [node, next] = [this.nodes[index], this.nodes.at(index + 1)];
    const place = next
      ? placeOf(between(node.lanes, next.lanes, 0.5))
      : { ...node, x: node.x + 0.25 };
    const near = next ? between(node.lanes, next.lanes, 0.5) : node.lanes;
    const lanes = lanesFor(place, near);
    const value = pointOf(next ? (node.time + next.time) / 2 : node.time + 1, lanes, node.lanes);
    return [
      ...(next ? this.keep(index + 1, next.lanes, lanes) : []),
      { insert: this.list, value, index: index + 1 },
    ];
  }

  /** Their times count from the last point. */
  append(samples: readonly Timed[]): DocumentChange[] {
    const last = this.nodes.at(-1);
    const later = samples.map((one) => ({ ...one, time: one.time + (last ? last.time + 1 : 0) }));
    return pointsOf(later, last).map((value) => ({ insert: this.list, value }));
  }

  remove(index: number): DocumentChange[] {
    const next = index + 1;
    const point = valueAt(this.top, ...this.list, index);
    // The next point may keep any key of this one, `level` and `divergence` too.
    const handed = (next < this.nodes.length ? Object.entries(point ?? {}) : [])
      .filter(([key]) => valueAt(this.top, ...this.list, next, key) === undefined)
      .map(([key, value]) => ({ set: [...this.list, next, key], value: value as Plain }));
    return [...handed, { remove: [...this.list, index] }];
  }

  stretch(duration: Seconds): DocumentChange[] {
    const factor = duration / (this.nodes.at(-1)?.time || 1);
    return this.nodes.flatMap(({ time }, i) =>
      time === 0 ? [] : { set: [...this.list, i, 'time'], value: rounded(time * factor, 3) },
    );
  }

  /** What it takes for a point to be at `lanes`, after one at `before`. */
  private keep(index: number, lanes: Lanes, before: Lanes): DocumentChange[] {
    return Object.entries(lanes).flatMap(([axis, value]) => {
      const place = [...this.list, index, axis];
      const held = numberIn(valueAt(this.top, ...place), 'degrees') ?? before[axis as Axis];
      return held === value ? [] : { set: place, value };
    });
  }
}
