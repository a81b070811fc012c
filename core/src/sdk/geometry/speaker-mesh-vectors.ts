import { dot, type Vector } from './coordinates.js';

export const ORIGIN: Vector = { x: 0, y: 0, z: 0 };

export function scale({ x, y, z }: Vector, factor: number): Vector {
  return { x: x * factor, y: y * factor, z: z * factor };
}

export function sum(vectors: readonly Vector[]): Vector {
  return vectors.reduce((a, b) => ({ x: a.x + b.x, y: a.y + b.y, z: a.z + b.z }), ORIGIN);
}

export function subtract(a: Vector, b: Vector): Vector {
  return { x: a.x - b.x, y: a.y - b.y, z: a.z - b.z };
}

export function cross(a: Vector, b: Vector): Vector {
  return { x: a.y * b.z - a.z * b.y, y: a.z * b.x - a.x * b.z, z: a.x * b.y - a.y * b.x };
}

export function length(vector: Vector): number {
  return Math.sqrt(dot(vector, vector));
}

export function unit(vector: Vector): Vector {
  return scale(vector, 1 / length(vector));
}

export function longest(vectors: readonly Vector[]): Vector {
  return vectors.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a), ORIGIN);
}

/** Splits 0 to `count` - 1 into the groups that chains of links join. */
export function groups(count: number, linked: (index: number) => Iterable<number>): number[][] {
  const seen = new Set<number>();
  const found: number[][] = [];
  for (let first = 0; first < count; first++) {
    if (seen.has(first)) continue;
    const group = new Set([first]);
    for (const member of group) {
      seen.add(member);
      for (const next of linked(member)) group.add(next);
    }
    found.push([...group]);
  }
  return found;
}

/** Groups of unit vectors, by index, whose neighbours have a dot product above `cosine`. */
export function clusters(directions: readonly Vector[], cosine: number): number[][] {
  const indices = [...directions.keys()];
  return groups(directions.length, (a) =>
    indices.filter((b) => dot(directions[a], directions[b]) > cosine),
  );
}

/** One mean direction for each of the `clusters`. */
export function merged(directions: readonly Vector[], cosine: number): Vector[] {
  return clusters(directions, cosine).map((group) => unit(sum(group.map((i) => directions[i]))));
}
