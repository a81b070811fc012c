import { didYouMean, expectNumber, parseQuantity, UserError } from 'periphon/sdk';
import type { Atom, ControlValue, Decibels, PointDeclaration } from 'periphon/sdk';
import type { NamedPoint, Unit } from '../service/index.js';

/** The bottom of a fader. The store's fades to and from silence pass through it too. */
export const FADER_FLOOR: Decibels = -90;
const MAX_TEXT = 256;
const ANGLE = /\/(azimuth|elevation|facing)$/;

const FLAGS = new Map([
  ...['true', 'on', 'yes', 'enabled'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', 'disabled'].map((word) => [word, false] as const),
]);

const PLAIN: Unit = {
  toStore: (value, what) => expectNumber(value, what),
  fromStore: (value) => value,
};

const LEVEL: Unit = {
  toStore: (value, what) =>
    /^off$/i.test(String(value)) ? -Infinity : expectNumber(value, what, { min: -Infinity }),
  fromStore: (value) => (value === -Infinity ? 'off' : value),
  travel: [FADER_FLOOR, 10],
};

export function unitOf({ unit }: NamedPoint, declaration: PointDeclaration | undefined): Unit {
  const level = declaration?.type === 'float' && declaration.unit === 'dB';
  return unit ?? (level && declaration.min === -Infinity ? LEVEL : PLAIN);
}

/** A number may be followed by `unit`. `dB` passes anywhere, as a plugin's level may declare none. */
const asAtom = (value: ControlValue, unit?: string): Atom =>
  typeof value === 'string'
    ? (parseQuantity(value, unit) ?? parseQuantity(value, 'dB') ?? value.trim())
    : Number(value);

function toFlag(value: ControlValue, what: string): boolean {
  const atom = asAtom(value);
  const flag = typeof atom === 'string' ? FLAGS.get(atom.toLowerCase()) : atom !== 0;
  if (flag !== undefined && !Number.isNaN(atom)) return flag;
  throw new UserError(`${what} cannot be "${value}"`, 'Give true or false, or 1 or 0.');
}

function toChoice(value: ControlValue, choices: readonly string[], what: string): string {
  const byName = choices.find((name) => name.toLowerCase() === String(value).toLowerCase());
  const byIndex = choices.find((_, index) => index === asAtom(value));
  const choice = typeof value === 'string' ? (byName ?? byIndex) : (byIndex ?? byName);
  if (choice !== undefined) return choice;
  throw new UserError(
    `${what} cannot be "${value}"`,
    `${didYouMean(String(value), choices)}Give one of ${choices.join(', ')}, or its place from 0.`,
  );
}

/** A value as it was written, as the store holds it. */
export function toStore(
  point: NamedPoint,
  declaration: PointDeclaration,
  value: ControlValue,
): ControlValue {
  const { name } = point;
  if (declaration.read) throw new UserError(`${name} is read-only`);
  if (declaration.type === 'boolean') return toFlag(value, name);
  if (declaration.type === 'choice') return toChoice(value, declaration.choices, name);
  if (declaration.type === 'float') {
    const forever = declaration.max === Infinity && /^(Infinity|true|forever)$/i.test(`${value}`);
    if (forever && point.paths[0].endsWith('/loop')) return Infinity;
    const unit = ANGLE.test(point.paths[0]) ? 'degrees' : declaration.unit;
    return unitOf(point, declaration).toStore(asAtom(value, unit), name);
  }
  if (String(value).length <= MAX_TEXT) return String(value);
  throw new UserError(`${name} is too long`, `Keep it to ${MAX_TEXT} characters.`);
}

/** The inverse of `toStore`, in the form that reads best in a cue file. */
export function fromStore(unit: Unit, value: ControlValue): ControlValue {
  if (value === Infinity) return 'forever';
  const written = typeof value === 'number' ? unit.fromStore(value) : value;
  if (typeof written !== 'number' || Number.isInteger(written)) return written;
  // Seven digits drop what a float32 or a change of units adds to a number that a person typed.
  return Math.abs(written) < 1e-9 ? 0 : Number(written.toPrecision(7));
}
