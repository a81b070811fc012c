import { positionAt, toPolar, type Curve, type Seconds } from 'periphon/sdk';
import { CARTESIAN, POLAR, type Axis } from '../trajectories/trajectory.js';

type Coordinates = Record<Axis, number>;

interface Move {
  readonly from: number;
  readonly to: number;
  readonly start: Seconds;
  readonly fade: Seconds;
  readonly curve?: Curve;
}

function reached({ from, to, start, fade, curve }: Move, time: Seconds): number {
  if (time >= start + fade) return to;
  const share = (time - start) / fade;
  return from + (to - from) * (curve === 's' ? 0.5 - 0.5 * Math.cos(Math.PI * share) : share);
}

/**
 * Where a source is as a story goes on. Like the store, it holds a place in one kind of coordinates
 * at a time, and a change of kind starts from wherever the moves under way have got to.
 */
export class Place {
  private system: readonly Axis[] | undefined;
  private converted = false;
  private readonly moves = new Map<Axis, Move>();

  constructor(private start: Coordinates) {}

  /** The coordinates that have changed, where they end. */
  get outcome(): [Axis, number][] {
    const end = this.at(Infinity);
    const axes = this.converted ? (this.system ?? []) : [...this.moves.keys()];
    return axes.map((axis) => [axis, end[axis]]);
  }

  move(axis: Axis, to: number, time: Seconds, fade: Seconds, curve?: Curve): void {
    const system = [POLAR, CARTESIAN].find((axes) => axes.some((one) => one === axis));
    if (this.system && system !== this.system) {
      this.start = this.convertedAt(time);
      this.moves.clear();
      this.converted = true;
    }
    this.system = system;
    let from = this.at(time)[axis];
    if (axis === 'azimuth' && Math.abs(to) <= 180 && Math.abs(to - from) > 180) {
      from += 360 * Math.round((to - from) / 360);
    }
    this.moves.set(axis, {
      from,
      to: axis === 'distance' ? Math.max(0, to) : to,
      start: time,
      fade,
      curve,
    });
  }

  /** In both kinds. */
  convertedAt(time: Seconds): Coordinates {
    const now = this.at(time);
    if (this.system === POLAR) return positionAt(now.azimuth, now.elevation, now.distance);
    return { ...now, ...toPolar(now) };
  }

  private at(time: Seconds): Coordinates {
    const now = { ...this.start };
    for (const [axis, move] of this.moves) now[axis] = reached(move, time);
    return now;
  }
}
