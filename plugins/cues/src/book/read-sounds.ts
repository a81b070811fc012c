// The steps that take the keys of project.yaml's sources: `file` and `change`.
import type { ControlValue, QuantityRule } from 'periphon/sdk';
import type { Assignment, Sound, Sources } from '../service/index.js';
import { defaultName, NOT_IN_A_NAME } from '../sounds/names.js';
import { CARTESIAN, POLAR } from '../trajectories/trajectory.js';
import type { Field, Fields } from './field.js';
import { SECONDS } from './read-values.js';

const LEVEL = { min: -Infinity, max: 48, unit: 'dB' } as const;
const COORDINATE = { min: -1e6, max: 1e6 };
const ANGLE = { unit: 'degrees' } as const;

/** The numbers that a source has a point for, under the same name but for `vertical_spread`. */
const NUMBERS = {
  gain: LEVEL,
  azimuth: ANGLE,
  elevation: ANGLE,
  distance: { ...COORDINATE, min: 0 },
  x: COORDINATE,
  y: COORDINATE,
  z: COORDINATE,
  spread: { min: 0, max: 1 },
  vertical_spread: { min: 0, max: 1 },
  facing: ANGLE,
  width: ANGLE,
  rate: { min: 0.03, max: 8 },
  start: SECONDS,
  end: SECONDS,
  loop_start: SECONDS,
  loop_end: SECONDS,
} as const satisfies Record<string, QuantityRule>;

const NUMBER_KEYS = Object.keys(NUMBERS) as (keyof typeof NUMBERS)[];
export const CHANGE_KEYS = [...NUMBER_KEYS, 'loop', 'mute', 'sends', 'parameters'] as const;
export const FILE_KEYS = [
  ...CHANGE_KEYS,
  'channel',
  'format',
  'to',
  'inserts',
  'coord',
  'chase',
  'panner',
] as const;

type Given = Fields<(typeof FILE_KEYS)[number] | 'name'>;

const isOff = (field: Field): boolean => !field.isMap && field.word() === 'off';

/** Times in all. */
function readLoop(field: Field): number {
  const word = field.word();
  if (word === 'forever') return Infinity;
  if (/\d/.test(word)) return Math.max(1, field.number({ min: 0, integer: true }));
  return field.flag() ? Infinity : 1;
}

function readName(field: Field): string {
  const name = field.text().trim();
  const special = name.match(NOT_IN_A_NAME)?.[0];
  if (special) {
    const fix = 'A name is part of an OSC address. Use letters, digits, - and _.';
    field.fail(`a sound's name cannot hold ${JSON.stringify(special)}`, fix);
  }
  if (/^[\d\s-]*$/.test(name)) {
    field.fail(`a sound cannot be named "${name}"`, 'A number means a source. Add a letter.');
  }
  return name;
}

/** The host reads the keys, as it would a source's, when the file is inspected and when it is loaded. */
export function readSound(field: Field, given: Given, project: string): Sound {
  const file = field.text().trim();
  const keys = FILE_KEYS.flatMap((key) => (given[key] ? [[key, given[key].plain()]] : []));
  const source = { ...(Object.fromEntries(keys) as object), file };
  // Beyond what project.yaml takes, since the other steps have these words.
  if (given.gain?.tolerate(isOff)) Object.assign(source, { gain: '-inf' });
  const laps = given.loop?.tolerate(readLoop) ?? 1;
  // In project.yaml, `loop: 1` has always been a switch that is on.
  const endless = laps === Infinity || (laps === 1 && /^1(\.0*)?$/.test(`${given.loop?.plain()}`));
  if (endless) Object.assign(source, { loop: 'true' });
  return { project, name: given.name?.tolerate(readName) ?? defaultName(file), source, endless };
}

/** A `change` is a `set` of its sources' points. */
export function readChange(field: Field, given: Given, sources: Sources): Assignment[] {
  const assignments: Assignment[] = [];
  const add = (
    address: string,
    at: Field | undefined,
    read: (one: Field) => ControlValue,
  ): void => {
    const value = at?.tolerate(read);
    if (!at || value === undefined) return;
    assignments.push({
      address,
      sources,
      values: [value],
      origin: at.origin,
      place: at.placeInItem,
    });
  };
  const level = (one: Field): number => (isOff(one) ? -Infinity : one.number(LEVEL));
  for (const key of NUMBER_KEYS) {
    const leaf = key === 'vertical_spread' ? 'spread/vertical' : key;
    add(leaf, given[key], key === 'gain' ? level : (one) => one.number(NUMBERS[key]));
  }
  add('loop', given.loop, readLoop);
  add('mute', given.mute, (one) => one.flag());
  for (const [mix, one] of given.sends?.entries() ?? []) add(`send/${mix}`, one, level);
  for (const [id, one] of given.parameters?.entries() ?? [])
    add(`param/${id}`, one, (of) => of.value());
  const [polar, cartesian] = [POLAR, CARTESIAN].map((axes) => axes.find((axis) => given[axis]));
  if (polar && cartesian) {
    field.fail(
      `the step has both "${polar}" and "${cartesian}"`,
      'Move it with azimuth, elevation and distance, or with x, y and z.',
    );
  }
  return assignments;
}
