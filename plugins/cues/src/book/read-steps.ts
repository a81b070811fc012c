import { parseAtoms } from 'periphon/sdk';
import type { ControlValue, OscArgument } from 'periphon/sdk';
import type { Action, Assignment, Destination, Mapping, Order } from '../service/index.js';
import { TRAJECTORY_LEVEL, type Sources, type Step, type Trajectory } from '../service/index.js';
import { CARTESIAN, MAP_UNITS } from '../trajectories/trajectory.js';
import { parseOrder } from '../verbs.js';
import type { Field, Fields } from './field.js';
import { findIn } from './lookup.js';

export const SECONDS = { min: 0, max: 86_400 };

/** What a step can do, and the keys that go with each besides `wait`. */
const ACTIONS = {
  set: ['fade'],
  play: ['project'],
  pause: ['project'],
  stop: ['project'],
  trajectory: ['bus', 'project', 'rate', 'repetitions', 'rotation', 'offset', 'scale'],
  panner: ['project'],
  send: ['to'],
  subcue: [],
  cue: [],
  do: [],
  controls: [],
} as const;

type ActionKey = keyof typeof ACTIONS;
type Given = Fields<ActionKey | (typeof ACTIONS)[ActionKey][number] | 'wait'>;

const ACTION_KEYS = Object.keys(ACTIONS) as ActionKey[];
const STEP_KEYS = [...new Set([...ACTION_KEYS, ...Object.values(ACTIONS).flat(), 'wait' as const])];

const readOrder = (field: Field): Order =>
  field.attempt(() => parseOrder(parseAtoms(field.text())));

function readDestination(field: Field): Destination {
  const [, host, port] = /^\[?([\w.:-]+?)\]?:(\d+)$/.exec(field.text()) ?? [];
  if (Number(port) >= 1 && Number(port) <= 65535) return { host, port: Number(port) };
  return field.fail(`"${field.text()}" is not a host and a port`, 'Write it like 10.0.0.5:8000.');
}

function readRange(field: Field): [number, number] {
  const ends = field.list().map((end) => end.number({}));
  if (ends.length === 2 && ends[0] !== ends[1]) return [ends[0], ends[1]];
  return field.fail('a range needs two different numbers', 'Write it like [0, 127].');
}

export function readMapping(field: Field): Mapping {
  const faderKeys = ['point', 'range', 'osc_range', 'fade', 'feedback', 'integer'] as const;
  const given = field.map(['osc', 'press', 'release', ...faderKeys]);
  const [, address, index] = /^(\/\S*?)(?::(\d{1,3}))?$/.exec(given.osc?.text() ?? '') ?? [];
  if (!address) field.fail('the control has no OSC address', 'Give it like "osc: /fader/1".');
  const shared = { address, element: index ? Number(index) : undefined, origin: field.origin };
  const { point, press, release } = given;
  if (press || release) {
    const stray = faderKeys.find((key) => given[key]);
    if (stray) field.fail(`"${stray}" does not go with "press" or "release"`, 'Use two controls.');
    return { ...shared, press: press && readOrder(press), release: release && readOrder(release) };
  }
  if (!point)
    field.fail('the control does nothing', 'Give it a "point", a "press" or a "release".');
  return {
    ...shared,
    point: point.text(),
    range: given.range && readRange(given.range),
    oscRange: given.osc_range ? readRange(given.osc_range) : [0, 1],
    fade: given.fade?.number(SECONDS) ?? 0,
    feedback: given.feedback && readDestination(given.feedback),
    integer: given.integer?.flag() ?? false,
  };
}

function readAssignment([address, field]: [string, Field]): Assignment {
  const values = field.list().flatMap((item) => item.list().map((part) => part.value()));
  if (values.length === 0) {
    field.fail(`"${address}" has no value`, 'Inside { }, quote an address that has a comma.');
  }
  return { address, values, origin: field.origin, place: field.place };
}

const readProject = ({ project }: Given): string | undefined =>
  project?.text().replace(/^\/?/, '/');

function readSources(field: Field, given: Given): Sources {
  const words = field.list().flatMap((item) => item.text().split(','));
  if (words.length === 0) field.fail('no source is named', 'Give its name or its number.');
  const picks = words.map((word): Sources['picks'][number] => {
    if (!/^[\d\s-]*$/.test(word)) return word.trim();
    const [, first, last = first] = /^\s*(\d+)\s*(?:-\s*(\d+)\s*)?$/.exec(word) ?? [];
    if (Number(first) > 0 && Number(last) > 0) return [Number(first), Number(last)];
    return field.fail(`"${word}" is no source`, 'Count from 1, and write ranges like 1-4,7.');
  });
  return { picks, project: readProject(given) };
}

/** Sets every trajectory point, so that a cue does the same whatever played before it. */
function readTrajectoryStep(field: Field, given: Given, known: readonly Trajectory[]): Action {
  const { id } = field.attempt(() => findIn(known, 'trajectory', field.atom()));
  const bus = given.bus ?? field.fail('the step has no "bus"', 'Name the source that moves.');
  const axes = (key: 'offset' | 'scale', rest: number, units: number): [string, number][] => {
    const values = given[key]?.list().map((item) => item.number({}) / units) ?? [];
    if (values.length > 3) given[key]?.fail(`give at most x, y and z`);
    const uniform = key === 'scale' && values.length === 1;
    return CARTESIAN.map((axis, i) => [
      `trajectory/${key}/${axis}`,
      values[uniform ? 0 : i] ?? rest,
    ]);
  };
  const forever = given.repetitions?.text() === 'forever';
  const settings: [string, ControlValue][] = [
    ['trajectory/enabled', false],
    ['trajectory/id', id],
    ['trajectory/paused', false],
    [TRAJECTORY_LEVEL, 0],
    ['trajectory/rate', given.rate?.number({ min: 0, max: 100 }) ?? 1],
    ['trajectory/repetitions', forever ? 0 : (given.repetitions?.number({ min: 0 }) ?? 1)],
    ['trajectory/rotation', given.rotation?.number({}) ?? 0],
    ...axes('offset', 0, MAP_UNITS),
    ...axes('scale', 1, 1),
    ['trajectory/enabled', true],
  ];
  const sources = readSources(bus, given);
  const assignments = settings.map(([address, value]) => {
    return { address, sources, values: [value], origin: bus.origin };
  });
  return { kind: 'set', assignments, fade: 0 };
}

/** Other devices mind the type: `1` is an int, `1.0` a float, and `true` a boolean. */
function toOscArgument(word: string): OscArgument {
  const [value] = parseAtoms(word);
  if (word === 'true') return { type: 'T', value: 1 };
  if (word === 'false') return { type: 'F', value: 0 };
  if (typeof value === 'string') return { type: 's', value };
  return { type: /^[+-]?\d{1,9}$/.test(word) ? 'i' : 'f', value };
}

function readSend(field: Field, to: Field | undefined): Action {
  const [address = '', ...words] = field.text().match(/"(?:[^"\\]|\\.)*"|\S+/g) ?? [];
  if (!address.startsWith('/')) {
    field.fail('a message starts with its address', 'Write it like "send: /lights/go 12".');
  }
  if (!to) return { kind: 'message', address, args: words.flatMap(parseAtoms) };
  return { kind: 'osc', address, args: words.map(toOscArgument), to: readDestination(to) };
}

function readAction(kind: ActionKey, field: Field, given: Given, known: Trajectory[]): Action {
  switch (kind) {
    case 'set': {
      const assignments = field.entries().map(readAssignment);
      return { kind, assignments, fade: given.fade?.number(SECONDS) ?? 0 };
    }
    case 'play':
    case 'pause':
    case 'stop':
      return { kind, sources: readSources(field, given) };
    case 'trajectory':
      return readTrajectoryStep(field, given, known);
    case 'panner':
      return { kind, patch: parseAtoms(field.text()), project: readProject(given) };
    case 'send':
      return readSend(field, given.to);
    case 'cue':
    case 'subcue':
      return { kind, reference: field.atom() };
    case 'do':
      return { kind, order: readOrder(field) };
    case 'controls':
      return { kind, mappings: field.list().map(readMapping) };
  }
}

export function readStep(field: Field, trajectories: Trajectory[]): Step {
  const given: Given = field.map(STEP_KEYS);
  const [kind, second] = ACTION_KEYS.filter((key) => given[key]);
  const main = given[kind];
  if (!main) field.fail('the step does nothing', `Give it one of ${ACTION_KEYS.join(', ')}.`);
  if (second) {
    field.fail(`the step has both "${kind}" and "${second}"`, 'Start a new step with "- ".');
  }
  const allowed: readonly string[] = [kind, 'wait', ...ACTIONS[kind]];
  for (const [key, stray] of Object.entries(given)) {
    if (allowed.includes(key)) continue;
    stray.fail(`"${key}" does not go with "${kind}"`, `It takes ${allowed.slice(1).join(', ')}.`);
  }
  const action = readAction(kind, main, given, trajectories);
  return { ...action, wait: given.wait?.number(SECONDS) ?? 0, origin: main.origin };
}
