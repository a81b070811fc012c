import { clamp } from 'periphon/sdk';
import type { Field, Fields } from '../book/field.js';
import { SECONDS } from '../book/read-values.js';
import type { Item, Lane, Trajectory } from '../service/index.js';
import { parseFormula, type Formula } from './formula.js';
import { CARTESIAN, LANES, POLAR } from './trajectory.js';

export const TRAJECTORY_KEYS = ['points', 'duration', 'from', 'to', 'nodes', ...LANES] as const;

type Given = Fields<(typeof TRAJECTORY_KEYS)[number]>;
type Shape = Omit<Trajectory, keyof Item>;

const MAX_NODES = 10_000;
const NODES_PER_SECOND = 100;
const VALUE = { min: -1e6, max: 1e6 };
const UNITS: Partial<Record<Lane, 'degrees' | 'dB'>> = {
  azimuth: 'degrees',
  elevation: 'degrees',
  level: 'dB',
};

function readPoints(list: Field, given: Given): Shape {
  const stray = TRAJECTORY_KEYS.find((key) => key !== 'points' && given[key]);
  if (stray) given[stray]?.fail(`"${stray}" does not go with "points"`, 'Give points or formulas.');
  const points = list
    .list()
    .map((point) => ({ point, ...point.map('a point', ['time', ...LANES]) }));
  if (points.length === 0 || points.length > MAX_NODES) {
    list.fail(`a trajectory needs 1 to ${MAX_NODES} points`);
  }
  const times: number[] = [];
  for (const { point, time } of points) {
    if (!time && times.length > 0) point.fail('the point has no "time"', 'Give it in seconds.');
    times.push(time?.number(SECONDS) ?? 0);
    if (times.length > 1 && times[times.length - 1] <= times[times.length - 2]) {
      point.fail('the point is not later than the one before', 'Times count from the start.');
    }
  }
  const lanes: Partial<Record<Lane, number[]>> = {};
  for (const lane of LANES.filter((name) => points.some((point) => point[name]))) {
    let held = lane === 'distance' ? 1 : 0;
    const rule = { ...VALUE, unit: UNITS[lane] };
    lanes[lane] = points.map((point) => (held = point[lane]?.number(rule) ?? held));
  }
  if (times[0] > 0) {
    for (const values of [times, ...Object.values(lanes)]) values.unshift(values[0]);
    times[0] = 0;
  }
  return { times, lanes, smooth: false };
}

function readFormula(field: Field): Formula {
  const formula = field.attempt(() => parseFormula(field.text()));
  return (t) => {
    const value = formula(t);
    if (Math.abs(value) <= VALUE.max) return value;
    return field.fail(
      `the formula gives ${value} at t = ${Number(t.toPrecision(6))}`,
      'Change it, or the range of t with "from" and "to".',
    );
  };
}

function readFormulas(field: Field, given: Given): Shape {
  const duration =
    given.duration?.number({ ...SECONDS, min: 0.01 }) ??
    field.fail('the trajectory has no "points" and no "duration"', 'Give points or formulas.');
  const from = given.from ? readFormula(given.from)(0) : 0;
  const to = given.to ? readFormula(given.to)(0) : from + duration;
  const count =
    given.nodes?.number({ min: 2, max: MAX_NODES, integer: true }) ??
    clamp(Math.ceil(duration * NODES_PER_SECOND), 1000, MAX_NODES - 1) + 1;
  const parts = Array.from({ length: count }, (_, node) => node / (count - 1));
  const lanes: Partial<Record<Lane, number[]>> = {};
  for (const lane of LANES) {
    const formula = given[lane] && readFormula(given[lane]);
    if (formula) lanes[lane] = parts.map((part) => formula(from + (to - from) * part));
  }
  return { times: parts.map((part) => part * duration), lanes, smooth: !given.nodes };
}

/** Timed points, or formulas that are drawn into points. */
export function readTrajectory(field: Field, given: Given): Shape {
  const shape = given.points ? readPoints(given.points, given) : readFormulas(field, given);
  const systems = [CARTESIAN, POLAR].filter((names) => names.some((name) => name in shape.lanes));
  if (systems.length === 1) return shape;
  return field.fail(
    `the trajectory ${systems.length ? 'mixes two kinds of coordinates' : 'has no coordinates'}`,
    'Use x, y and z, or azimuth, elevation and distance.',
  );
}
