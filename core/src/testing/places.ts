import { positionAt, type Degrees, type Layout, type Source } from '../sdk/index.js';

/** Where a test puts its source. */
export interface Place {
  readonly azimuth: Degrees;
  readonly elevation: Degrees;
  readonly distance: number;
  readonly spread: number;
}

export function place(azimuth: Degrees, elevation: Degrees = 0, distance = 1, spread = 0): Place {
  return { azimuth, elevation, distance, spread };
}

export const round = (value: number, digits = 2): number => Number(value.toFixed(digits)) + 0;

export function describePlace({ azimuth, elevation, distance, spread }: Place): string {
  const parts = [`azimuth ${round(azimuth)}`, `elevation ${round(elevation)}`];
  if (distance !== 1) parts.push(`distance ${round(distance, 3)}`);
  if (spread !== 0) parts.push(`spread ${round(spread, 3)}`);
  return parts.join(', ');
}

/** From `first` to `last`, both included. */
export function steps(first: number, last: number, step: number): number[] {
  return Array.from({ length: Math.round((last - first) / step) + 1 }, (_, i) => first + i * step);
}

/** The sphere at distance 1, from the horizon outward, so that a fault is first met near it. */
export function sphere(step: Degrees): Place[] {
  return steps(-90, 90, step)
    .sort((a, b) => Math.abs(a) - Math.abs(b) || b - a)
    .flatMap((elevation) => steps(0, 360 - step, step).map((turn) => [turn, elevation]))
    .map(([turn, elevation]) => place(turn > 180 ? turn - 360 : turn, elevation));
}

/** Where formulas divide by zero: on and opposite a speaker, the poles, the centre, full spread. */
export function awkwardPlaces(layout: Layout): Place[] {
  const speakers = layout.speakers.slice(0, 64);
  const directions = [0, 90, -90, 180, 37].flatMap((azimuth) =>
    [0, 90, -90, -25].map((elevation) => place(azimuth, elevation)),
  );
  return [
    ...speakers.map(({ azimuth, elevation, distance }) => place(azimuth, elevation, distance)),
    ...speakers.map(({ azimuth, elevation }) => place(azimuth + 180, -elevation)),
    ...directions.flatMap((at) => [0, 1e-9, 1, 1000].map((distance) => ({ ...at, distance }))),
    ...directions.flatMap((at) => [0.5, 1].map((spread) => ({ ...at, spread }))),
    place(0, 0, 0, 1),
  ];
}

/** A source's numbers, in the order that `TestSource.load` reads them. */
export function sourceNumbers({ azimuth, elevation, distance, spread }: Place): number[] {
  const at = positionAt(azimuth, elevation, distance);
  const { x, y, z } = at.direction;
  return [at.azimuth, at.elevation, distance, spread, at.x, at.y, at.z, x, y, z];
}

export const SOURCE_NUMBERS = 10;

/** One object that is written again for each call, as the host's is. */
export class TestSource implements Source {
  readonly index = 0;
  readonly coord = undefined;
  // Fields that start as fractions are stored unboxed, so moving the source allocates nothing.
  azimuth = 0.5;
  elevation = 0.5;
  distance = 0.5;
  spread = 0.5;
  x = 0.5;
  y = 0.5;
  z = 0.5;
  readonly direction = { x: 0.5, y: 0.5, z: 0.5 };

  constructor() {
    this.moveTo(place(0));
  }

  moveTo(target: Place): void {
    this.load(Float64Array.from(sourceNumbers(target)), 0);
  }

  load(numbers: Float64Array, at: number): void {
    this.azimuth = numbers[at];
    this.elevation = numbers[at + 1];
    this.distance = numbers[at + 2];
    this.spread = numbers[at + 3];
    this.x = numbers[at + 4];
    this.y = numbers[at + 5];
    this.z = numbers[at + 6];
    this.direction.x = numbers[at + 7];
    this.direction.y = numbers[at + 8];
    this.direction.z = numbers[at + 9];
  }
}
