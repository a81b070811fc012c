import { parseAtoms } from 'periphon/sdk';
import type { ControlValue, OscArgument } from 'periphon/sdk';
import { parseOrder, type Order } from '../do/orders.js';
import { parseAddress, quoteName, type AddressSet } from '../points/address.js';
import type { Trajectory } from '../trajectories/trajectory.js';
import type { Field, Fields } from './field.js';
import { findIn } from './model.js';
import type { Action, Assignment, Destination, Mapping, Step } from './model.js';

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
    sets: point.attempt(() => parseAddress(point.text())),
    range: given.range && readRange(given.range),
    oscRange: given.osc_range ? readRange(given.osc_range) : [0, 1],
    fade: given.fade?.number(SECONDS) ?? 0,
    feedback: given.feedback && readDestination(given.feedback),
    integer: given.integer?.flag() ?? false,
  };
}

function readAssignment([address, field]: [string, Field]): Assignment {
  const sets = field.attempt(() => parseAddress(address));
  const values = field.list().flatMap((item) => item.list().map((part) => part.value()));
  if (values.length === 0) {
    field.fail(`"${address}" has no value`, 'Inside { }, quote an address that has a comma.');
  }
  return { sets, values, origin: field.origin, place: field.place };
}

/** The address of one point on each of the buses that the field names. */
function onBuses(field: Field, { project }: Given, words: string): AddressSet[] {
  const buses = field.list().flatMap((item) => item.text().split(','));
  const selectors = buses.map((bus) => (/^[\d\s-]+$/.test(bus) ? bus : quoteName(bus.trim())));
  if (buses.length === 0) field.fail('no source is named', 'Give its name or its number.');
  const prefix = project ? `Project ${project.text()} ` : '';
  return field.attempt(() => parseAddress(`${prefix}Bus ${selectors.join(',')} ${words}`));
}

/** Sets every trajectory point, so that a cue does the same whatever played before it. */
function readTrajectoryStep(field: Field, given: Given, known: readonly Trajectory[]): Action {
  const { id } = field.attempt(() => findIn(known, 'trajectory', field.atom()));
  const bus = given.bus ?? field.fail('the step has no "bus"', 'Name the source that moves.');
  const axes = (name: string, list: Field | undefined, rest: number): [string, number][] => {
    const values = list?.list().map((item) => item.number({})) ?? [];
    if (values.length > 3) list?.fail(`give at most x, y and z`);
    const uniform = name === 'Scale' && values.length === 1;
    return ['X', 'Y', 'Z'].map((axis, i) => [`${name} ${axis}`, values[uniform ? 0 : i] ?? rest]);
  };
  const forever = given.repetitions?.text() === 'forever';
  const settings: [string, ControlValue][] = [
    ['Enable', false],
    ['ID', id],
    ['Pause', false],
    ['Level', 0],
    ['Rate', given.rate?.number({ min: 0, max: 100 }) ?? 1],
    ['Repetitions', forever ? 0 : (given.repetitions?.number({ min: 0 }) ?? 1)],
    ['Rotation', given.rotation?.number({}) ?? 0],
    ...axes('Offset', given.offset, 0),
    ...axes('Scale', given.scale, 1),
    ['Enable', true],
  ];
  const assignments = settings.map(([words, value]) => {
    return {
      sets: onBuses(bus, given, `Trajectory ${words}`),
      values: [value],
      origin: bus.origin,
    };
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
      return { kind, buses: onBuses(field, given, 'Status') };
    case 'trajectory':
      return readTrajectoryStep(field, given, known);
    case 'panner': {
      const project = given.project?.text().replace(/^\/?/, '/');
      return { kind, patch: parseAtoms(field.text()), project };
    }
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
