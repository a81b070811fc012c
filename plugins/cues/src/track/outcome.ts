import type { Controls, ControlValue, Curve, Seconds } from 'periphon/sdk';
import type { Write } from '../points/points.js';
import type { Run, RunTest } from '../play/run.js';
import type { Trajectory } from '../service/index.js';
import { lapTime, placementOf, valuesAt } from '../trajectories/motion.js';
import {
  CARTESIAN,
  coordinateAt,
  durationOf,
  POLAR,
  type Axis,
} from '../trajectories/trajectory.js';
import { Place } from './place.js';

const OF_SOURCE = /^(\/.*\/source\/\d+)\/(.+)$/;

/** A source on a trajectory. */
export interface Journey {
  readonly trajectory: Trajectory;
  readonly run: Run;
  /** Of the trajectory's own seconds, how many had been played at the story's time `since`. */
  played: Seconds;
  since: Seconds;
}

export interface Moment {
  readonly time: Seconds;
  readonly run: Run;
  readonly fade?: Seconds;
  readonly curve?: Curve;
}

/** The store as a story leaves it, worked out without touching it. */
export class Outcome {
  readonly journeys = new Map<string, Journey>();
  /** In the order of each point's last change. */
  private readonly values = new Map<string, ControlValue>();
  private readonly places = new Map<string, Place>();

  constructor(
    private readonly controls: Pick<Controls, 'get'>,
    private readonly trajectoryOf: (source: string, id: number) => Trajectory | undefined,
  ) {}

  /** All but the start of the `journeys` that go on. */
  get writes(): Write[] {
    const places = [...this.places].flatMap(([owner, { outcome }]) =>
      outcome.map(([axis, value]): [string, number] => [`${owner}/${axis}`, value]),
    );
    return [...this.values, ...places].map(([path, value]) => ({ path, value, fadeable: false }));
  }

  get(path: string, time: Seconds = Infinity): ControlValue {
    const coordinate = coordinateAt(path);
    const place = coordinate && this.places.get(coordinate.owner);
    if (coordinate && place) return place.convertedAt(time)[coordinate.axis];
    return this.values.get(path) ?? this.controls.get(path);
  }

  set(path: string, value: ControlValue, { time, run, fade = 0, curve }: Moment): void {
    const [, source = '', leaf] = OF_SOURCE.exec(path) ?? [];
    this.travel(source, time);
    // Whoever places a source takes it off its trajectory.
    if (coordinateAt(path)) this.journeys.delete(source);
    const launching = leaf === 'trajectory/enabled' ? value === true : this.journeys.has(source);
    this.put(path, leaf === 'trajectory/enabled' ? false : value, time, fade, curve);
    if (leaf !== 'trajectory/enabled' && leaf !== 'trajectory/id') return;
    const id = Math.round(Number(this.get(`${source}/trajectory/id`)));
    const trajectory = launching ? this.trajectoryOf(source, id) : undefined;
    if (trajectory) this.journeys.set(source, { trajectory, run, played: 0, since: time });
    else this.journeys.delete(source);
  }

  /** Brings every journey up to `time`, and ends those of some runs. */
  advance(time: Seconds, stops?: RunTest): void {
    for (const [source, { run }] of this.journeys) {
      this.travel(source, time);
      if (stops?.(run)) this.journeys.delete(source);
    }
  }

  /** The trajectory's seconds in one of the story's. */
  speedOf(source: string): number {
    const get = (leaf: string): number => Number(this.get(`${source}/trajectory/${leaf}`));
    const chases = this.get(`${source}/trajectory/chase`) !== '';
    return chases || get('hold') || get('paused') ? 0 : get('rate');
  }

  private travel(source: string, time: Seconds): void {
    const journey = this.journeys.get(source);
    if (!journey) return;
    const { trajectory } = journey;
    const [duration, laps] = [durationOf(trajectory), this.get(`${source}/trajectory/repetitions`)];
    const total = duration && duration * (Number(laps) || Infinity);
    journey.played = Math.min(
      journey.played + (time - journey.since) * this.speedOf(source),
      total,
    );
    journey.since = time;
    const placement = placementOf(this, source);
    for (const [leaf, value] of valuesAt(
      trajectory,
      lapTime(trajectory, journey.played),
      placement,
    )) {
      this.put(`${source}/${leaf}`, value, time, 0);
    }
    if (journey.played >= total) this.journeys.delete(source);
  }

  private put(
    path: string,
    value: ControlValue,
    time: Seconds,
    fade: Seconds,
    curve?: Curve,
  ): void {
    const coordinate = coordinateAt(path);
    if (coordinate)
      return this.placeOf(coordinate.owner).move(coordinate.axis, Number(value), time, fade, curve);
    this.values.delete(path);
    this.values.set(path, value);
  }

  private placeOf(owner: string): Place {
    const read = (axis: Axis): [Axis, number] => [
      axis,
      Number(this.controls.get(`${owner}/${axis}`)),
    ];
    const place =
      this.places.get(owner) ??
      new Place(Object.fromEntries([...POLAR, ...CARTESIAN].map(read)) as Record<Axis, number>);
    this.places.set(owner, place);
    return place;
  }
}
