import { belowSource, clamp, dbToGain, expectNumber, gainToDb, UserError } from 'periphon/sdk';
import type { Atom, ControlValue, PointDeclaration, Projects } from 'periphon/sdk';

/** One argument of an ADM-OSC message, and the control point behind it. */
export interface Field {
  /** Below the source, or below `system`. */
  readonly point: string;
  toPoint(atom: Atom, what: string): ControlValue;
  fromPoint(value: ControlValue): Atom;
}

/** The fields of each address, by its last part. */
export type Properties = ReadonlyMap<string, readonly Field[]>;

const LONGEST_LABEL = 128;

/** The specification has a receiver clamp what is out of range, never refuse it. */
const ranged = (point: string, min: number, max: number): Field => ({
  point,
  toPoint: (atom, what) => clamp(expectNumber(atom, what), min, max),
  fromPoint: (value) => clamp(Number(value), min, max),
});

const label = (point: string): Field => ({
  point,
  toPoint: (atom) => [...String(atom)].slice(0, LONGEST_LABEL).join(''),
  fromPoint: String,
});

const gain: Field = {
  point: 'gain',
  toPoint: (atom, what) => gainToDb(Math.max(expectNumber(atom, what), 0)),
  fromPoint: (value) => dbToGain(Number(value)),
};

const mute: Field = {
  point: 'mute',
  toPoint: (atom, what) =>
    /^(true|false)$/i.test(String(atom))
      ? /t/i.test(String(atom))
      : expectNumber(atom, what) >= 0.5,
  fromPoint: Number,
};

const azimuth = ranged('azimuth', -180, 180);
const elevation = ranged('elevation', -90, 90);
const distance = ranged('distance', 0, 1);
const AXES = ['x', 'y', 'z'];
const [x, y, z] = AXES.map((axis) => ranged(axis, -1, 1));

/** `/adm/obj/<n>/...`. ADM's axes and its sense of azimuth are Periphon's own. */
export const OBJECT: Properties = new Map([
  ['azim', [azimuth]],
  ['elev', [elevation]],
  ['dist', [distance]],
  ['aed', [azimuth, elevation, distance]],
  ['x', [x]],
  ['y', [y]],
  ['z', [z]],
  ['xy', [x, y]],
  ['xyz', [x, y, z]],
  ['w', [ranged('spread', 0, 1)]],
  ['gain', [gain]],
  ['mute', [mute]],
  ['name', [label('adm/name')]],
  ['dref', [ranged('adm/dref', 0, 1)]],
  ['dmax', [ranged('adm/dmax', 0, Infinity)]],
]);

/** `/adm/...`, for what belongs to no object. */
export const SCENE: Properties = new Map([
  ['lis/xyz', AXES.map((axis) => ranged(`listener/${axis}`, -1, 1))],
  ['lis/ypr', ['yaw', 'pitch', 'roll'].map((angle) => ranged(`listener/${angle}`, -180, 180))],
  ['env/change', [label('scene')]],
]);

/** The values that a message gives its fields. Nothing is set unless all of them are good. */
export function valuesFor(
  name: string,
  fields: readonly Field[],
  args: readonly Atom[],
): ControlValue[] {
  if (args.length !== fields.length) {
    throw new UserError(
      `${name} takes ${fields.length} ${fields.length === 1 ? 'value' : 'values'}, not ${args.length}`,
      'With no values, it is a query.',
    );
  }
  return fields.map((field, i) => field.toPoint(args[i], name));
}

const TEXT: PointDeclaration = { type: 'text', default: '' };

/** The points that ADM-OSC has and the host does not. */
export function declarePoint(projects: Projects, path: string): PointDeclaration | undefined {
  if (path === 'system/scene') return TEXT;
  if (/^system\/listener\/[xyz]$/.test(path)) return { type: 'float', default: 0, min: -1, max: 1 };
  const name = belowSource(projects, path);
  if (name === 'adm/dref') return { type: 'float', default: 1, min: 0, max: 1 };
  if (name === 'adm/dmax') return { type: 'float', default: 1, min: 0, max: 100_000, unit: 'm' };
  return name === 'adm/name' ? TEXT : undefined;
}
