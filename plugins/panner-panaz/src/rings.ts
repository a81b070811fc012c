import { wrapDegrees, type Degrees, type Speaker } from 'periphon/sdk';

/** Speakers at about one height. */
export interface RingPlan {
  readonly elevation: Degrees;
  /** Clockwise from the front, rising, within one turn. */
  readonly angles: readonly Degrees[];
  /** For each angle, the indices of the speakers that share it. */
  readonly stops: readonly (readonly number[])[];
}

/** A larger step in elevation starts a new ring. */
const RING_STEP: Degrees = 8;
/** Speakers this high or low need not surround the listener to count as a ring. */
const CAP: Degrees = 75;
const SAME_AZIMUTH: Degrees = 0.1;

/** Sorts by `value`, and cuts wherever it rises by more than `step`. */
function runs(indices: readonly number[], value: (i: number) => number, step: number): number[][] {
  const found: number[][] = [];
  indices
    .toSorted((a, b) => value(a) - value(b))
    .forEach((index, i, sorted) => {
      if (i === 0 || value(index) - value(sorted[i - 1]) > step) found.push([]);
      found[found.length - 1].push(index);
    });
  return found;
}

function planRing(speakers: readonly Speaker[], members: readonly number[]): RingPlan {
  const atPole = (i: number): boolean => 90 - Math.abs(speakers[i].elevation) < SAME_AZIMUTH;
  const clockwise = (i: number): Degrees => (atPole(i) ? 0 : wrapDegrees(-speakers[i].azimuth));
  const stops = runs(members, clockwise, SAME_AZIMUTH);
  const last = stops[stops.length - 1];
  if (clockwise(last[last.length - 1]) - clockwise(stops[0][0]) >= 360 - SAME_AZIMUTH) {
    stops[0].push(...last);
    stops.pop();
  }
  return {
    elevation: members.reduce((sum, i) => sum + speakers[i].elevation, 0) / members.length,
    angles: stops.map(([first]) => clockwise(first)),
    stops,
  };
}

function surrounds({ elevation, angles }: RingPlan): boolean {
  const arcs = angles.map((angle, i) => (angles.at(i + 1) ?? angles[0] + 360) - angle);
  return Math.abs(elevation) >= CAP || Math.max(...arcs) <= 180 + SAME_AZIMUTH;
}

/**
 * A rig as rings, from the lowest up. A row that leaves half the circle open would pull sources
 * round to its side, so it joins the next ring toward the horizon.
 */
export function planRings(speakers: readonly Speaker[]): RingPlan[] {
  const rows = runs([...speakers.keys()], (i) => speakers[i].elevation, RING_STEP);
  const rings = rows.map((row) => planRing(speakers, row));
  while (rings.length > 1) {
    const open = rings.filter((ring) => !surrounds(ring));
    if (open.length === 0) break;
    const outermost = open.reduce((a, b) =>
      Math.abs(b.elevation) > Math.abs(a.elevation) ? b : a,
    );
    const at = rings.indexOf(outermost);
    const lower = Math.min(Math.max(outermost.elevation > 0 ? at - 1 : at, 0), rings.length - 2);
    const members = [...rings[lower].stops, ...rings[lower + 1].stops].flat();
    rings.splice(lower, 2, planRing(speakers, members));
  }
  return rings;
}
