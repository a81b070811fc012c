import { toVector, UserError, type Degrees, type Layout } from 'periphon/sdk';

/** The wave field is flat, so speakers further than this above or below the lowest are left out. */
const STEEPEST: Degrees = 25;
/** Three speakers are in a row if they bend by less than this sine, 2°. */
const STRAIGHT = 0.035;
/** A gap of more than this many spacings ends an array. */
const WIDEST_GAP = 2.5;
/** In metres. Closer speakers, such as a stack, are not each other's neighbours. */
const ONE_SPOT = 0.01;

interface Flat {
  readonly x: number;
  readonly y: number;
}

/** One speaker of the array, in metres on the floor plan. */
export interface Element extends Flat {
  readonly output: number;
  /** The unit vector that it points along. */
  readonly normalX: number;
  readonly normalY: number;
  /** The length of array that it stands for. */
  readonly spacing: number;
  /** From near 0 at an end of its array to 1 in the middle. Infinity on a closed one. */
  readonly inward: number;
}

const between = (a: Flat, b: Flat): number => Math.hypot(a.x - b.x, a.y - b.y);
const toward = (from: Flat, to: Flat): Flat => {
  const length = between(from, to) || 1;
  return { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
};
const across = (a: Flat, b: Flat): number => a.x * b.y - a.y * b.x;

/** Square to its row, if it stands in one with two of its nearest, or else toward the listener. */
function usualNormal(at: Flat, nearest: readonly Flat[]): Flat {
  const inward = toward(at, { x: 0, y: 0 });
  const ways = nearest.slice(0, 4).map((other) => toward(at, other));
  for (const [i, second] of ways.entries()) {
    const first = ways.slice(0, i).find((way) => Math.abs(across(way, second)) < STRAIGHT);
    if (!first) continue;
    const side = across(first, inward);
    if (Math.abs(side) < STRAIGHT) break;
    // On a dense ring the two ways bend alike, so their mean is the tangent.
    const turn = Math.sign(first.x * second.x + first.y * second.y);
    const row = toward({ x: -turn * second.x, y: -turn * second.y }, first);
    return { x: -row.y * Math.sign(side), y: row.x * Math.sign(side) };
  }
  return inward;
}

/** How many speakers lie between one and the end of its array, going by `next`. */
function stepsToEnd(start: number, next: readonly number[]): number {
  for (let steps = 0, at = start; steps < next.length; steps++, at = next[at])
    if (next[at] < 0) return steps;
  return Infinity;
}

export function arrayOf({ speakers, radius }: Layout): Element[] {
  const lowest = Math.min(...speakers.map(({ elevation }) => Math.abs(elevation)));
  const members = speakers
    .map(({ x, y, elevation, facing }, output) => {
      return { x: x * radius, y: y * radius, elevation, facing, output };
    })
    .filter(({ elevation }) => Math.abs(elevation) <= lowest + STEEPEST);
  const surveyed = members.map((member) => {
    const nearest = members
      .filter((other) => between(member, other) > ONE_SPOT)
      .sort((a, b) => between(member, a) - between(member, b));
    if (nearest.length === 0) {
      throw new UserError(
        'wave field synthesis needs speakers at two places or more',
        'Give it a layout with a row or a ring of speakers, in metres.',
      );
    }
    const { facing } = member;
    const normal = facing === undefined ? usualNormal(member, nearest) : toVector(facing, 0);
    const reach = WIDEST_GAP * between(member, nearest[0]);
    const [left, right] = [1, -1].map((side) =>
      nearest.find(
        (other) =>
          between(member, other) <= reach && side * across(normal, toward(member, other)) > 0.3,
      ),
    );
    return { normal, left, right, gap: between(member, nearest[0]) };
  });
  const [lefts, rights] = (['left', 'right'] as const).map((side) =>
    surveyed.map((one) => (one[side] ? members.indexOf(one[side]) : -1)),
  );
  return members.map((member, i) => {
    const { normal, left, right, gap } = surveyed[i];
    const stacked = members.filter((other) => between(member, other) <= ONE_SPOT).length;
    const span = left && right ? (between(member, left) + between(member, right)) / 2 : gap;
    const ends = [stepsToEnd(i, lefts), stepsToEnd(i, rights)];
    const length = ends[0] + ends[1] + 2;
    return {
      x: member.x,
      y: member.y,
      output: member.output,
      normalX: normal.x,
      normalY: normal.y,
      spacing: span / stacked,
      inward: length < Infinity ? (2 * (Math.min(...ends) + 1)) / length : Infinity,
    };
  });
}
