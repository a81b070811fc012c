import { CURVES, didYouMean, parseAtoms } from 'periphon/sdk';
import type { ControlValue, Curve, OscArgument, Seconds } from 'periphon/sdk';
import type { Action, Assignment, ControlKind, StepKind } from '../service/index.js';
import { TRAJECTORY_LEVEL, type Sources, type Step, type Trajectory } from '../service/index.js';
import { CARTESIAN, MAP_UNITS } from '../trajectories/trajectory.js';
import type { Field, Fields } from './field.js';
import { findIn } from './lookup.js';
import { readMapping } from './read-controls.js';
import { CHANGE_KEYS, FILE_KEYS, readChange, readSound } from './read-sounds.js';
import { readTimecode } from './read-triggers.js';
import { readDestination, readOrder, SECONDS } from './read-values.js';

const FADED = ['fade', 'curve'] as const;

/** What steps are read against. */
export interface StepContext {
  readonly base: string;
  readonly trajectories: readonly Trajectory[];
  readonly kinds: {
    readonly steps: ReadonlyMap<string, StepKind>;
    readonly controls: ReadonlyMap<string, ControlKind>;
  };
}

/** What a step can do, and the keys that go with each besides `wait`. */
const ACTIONS = {
  file: ['name', ...FILE_KEYS, ...FADED, 'project'],
  change: [...CHANGE_KEYS, ...FADED, 'project'],
  stop: [...FADED, 'project'],
  play: [...FADED, 'project'],
  pause: [...FADED, 'project'],
  devamp: ['project'],
  set: FADED,
  // `bus` is CueStation's word for a source.
  trajectory: [
    'source',
    'bus',
    'project',
    'rate',
    'repetitions',
    'rotation',
    'offset',
    'scale',
    'chase',
  ],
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
export const STEP_KEYS = [
  ...new Set([...ACTION_KEYS, ...Object.values(ACTIONS).flat(), 'wait' as const]),
];

const readSeconds = (field: Field | undefined): Seconds =>
  field?.tolerate((one) => one.number(SECONDS)) ?? 0;

function readCurve(field: Field): Curve {
  const word = field.word();
  const fix = `${didYouMean(word, CURVES)}The curves are ${CURVES.join(', ')}.`;
  return CURVES.find((curve) => curve === word) ?? field.fail(`there is no curve "${word}"`, fix);
}

function readFade({ fade, curve }: Given, usual: Curve): { fade: Seconds; curve: Curve } {
  return { fade: readSeconds(fade), curve: curve?.tolerate(readCurve) ?? usual };
}

const labelOf = (field: Field): string =>
  field
    .list()
    .map((item) => item.text())
    .join(', ');

function readAssignment(address: string, field: Field): Assignment {
  const values = field.list().flatMap((item) => item.list().map((part) => part.value()));
  if (values.length === 0) {
    field.fail(`"${address}" has no value`, 'Inside { }, quote an address that has a comma.');
  }
  return { address, values, origin: field.origin, place: field.placeInItem };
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
  const bus =
    given.source ?? given.bus ?? field.fail('the step has no "source"', 'Name what moves.');
  const axes = (key: 'offset' | 'scale', rest: number, units: number): [string, number][] => {
    const values = given[key]?.list().map((item) => item.number({}) / units) ?? [];
    if (values.length > 3) given[key]?.fail(`give at most x, y and z`);
    const uniform = key === 'scale' && values.length === 1;
    return CARTESIAN.map((axis, i) => [
      `trajectory/${key}/${axis}`,
      values[uniform ? 0 : i] ?? rest,
    ]);
  };
  const forever = given.repetitions?.word() === 'forever';
  const settings: [string, ControlValue][] = [
    ['trajectory/enabled', false],
    ['trajectory/id', id],
    ['trajectory/paused', false],
    ['trajectory/chase', given.chase?.tolerate(readTimecode) ?? ''],
    [TRAJECTORY_LEVEL, 0],
    ['trajectory/rate', given.rate?.number({ min: 0, max: 100 }) ?? 1],
    ['trajectory/repetitions', forever ? 0 : (given.repetitions?.number({ min: 0 }) ?? 1)],
    ['trajectory/rotation', given.rotation?.number({ unit: 'degrees' }) ?? 0],
    ...axes('offset', 0, MAP_UNITS),
    ...axes('scale', 1, 1),
    ['trajectory/enabled', true],
  ];
  const sources = readSources(bus, given);
  const assignments = settings.map(([address, value]) => {
    return { address, sources, values: [value], origin: bus.origin };
  });
  return { kind: 'set', key: 'trajectory', assignments, label: field.text(), fade: 0, curve: 'db' };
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

function readAction(kind: ActionKey, field: Field, given: Given, context: StepContext): Action {
  switch (kind) {
    case 'file':
      return {
        kind,
        sound: readSound(field, given, readProject(given) ?? context.base),
        place: field.placeInItem.slice(0, -1),
        ...readFade(given, 's'),
      };
    case 'change': {
      if (!CHANGE_KEYS.some((key) => given[key])) {
        field.fail('the step changes nothing', `Give it one of ${CHANGE_KEYS.join(', ')}.`);
      }
      const assignments = readChange(field, given, readSources(field, given));
      return {
        kind: 'set',
        key: kind,
        assignments,
        label: labelOf(field),
        ...readFade(given, 's'),
      };
    }
    case 'devamp': {
      const devamp = {
        address: kind,
        sources: readSources(field, given),
        values: [true],
        origin: field.origin,
      };
      return {
        kind: 'set',
        key: kind,
        assignments: [devamp],
        label: labelOf(field),
        fade: 0,
        curve: 'db',
      };
    }
    case 'set': {
      const assignments = field
        .entries()
        .flatMap(([address, value]) => value.tolerate(() => readAssignment(address, value)) ?? []);
      const label = assignments
        .slice(0, 8)
        .map(({ address }) => address)
        .join('; ');
      return { kind, key: kind, assignments, label, ...readFade(given, 'db') };
    }
    case 'play':
    case 'pause':
    case 'stop':
      return {
        kind,
        sources: readSources(field, given),
        label: labelOf(field),
        ...readFade(given, 's'),
      };
    case 'trajectory':
      return readTrajectoryStep(field, given, context.trajectories);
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
      return { kind, mappings: field.each((one) => readMapping(one, context.kinds.controls)) };
  }
}

function readBrought(kind: StepKind, field: Field, given: Fields<string>): Action {
  const data = field.attempt(() => kind.read(field, given));
  return { kind: 'plugin', key: kind.key, data, label: labelOf(field).replace(/\p{Cc}/gu, '') };
}

/** None if there is nothing to do, or if the step is faulty. Each fault is noted or thrown. */
export function readStep(field: Field, context: StepContext): Step[] {
  const { steps } = context.kinds;
  const actionKeys = [...ACTION_KEYS, ...steps.keys()];
  const others = [...steps.values()].flatMap(({ key, keys }) => [key, ...keys]);
  const given = field.map('a step', [...new Set([...STEP_KEYS, ...others])]);
  const wait = readSeconds(given.wait);
  // Beside a file, `panner` is the sound's own.
  const [kind, second] = actionKeys.filter(
    (key) => given[key] && !(given.file && key === 'panner'),
  );
  const main = given[kind];
  if (!main) {
    // A key with nothing after it counts as absent, but a step that is still to be filled is fine.
    const blank = (key: string): boolean => /^(set|controls)$/i.test(key);
    if (field.hasStrays || field.entries().some(([key]) => blank(key))) return [];
    field.fail('the step does nothing', `Give it one of ${actionKeys.join(', ')}.`);
  }
  if (second) {
    field.fail(`the step has both "${kind}" and "${second}"`, 'Start a new step with "- ".');
  }
  const brought = steps.get(kind);
  const allowed = [kind, 'wait', ...(brought?.keys ?? ACTIONS[kind as ActionKey])];
  for (const [key, stray] of Object.entries(given)) {
    if (allowed.includes(key)) continue;
    const fix = `It takes ${allowed.slice(1).join(', ')}.`;
    stray?.tolerate(() => stray.fail(`"${key}" does not go with "${kind}"`, fix));
  }
  // A misspelt key is reason enough for a change to seem empty.
  if (field.hasStrays && kind === 'change') return [];
  const action = brought
    ? readBrought(brought, main, given)
    : readAction(kind as ActionKey, main, given, context);
  return [{ ...action, wait, origin: main.origin }];
}
