import { didYouMean, expectNumber, parseAtom, UserError } from 'periphon/sdk';
import type { ControlValue, Decibels, OscArgument, PointDeclaration } from 'periphon/sdk';
import type { PointKind } from './kinds.js';

/** CueStation's faders are off at this level and below. */
export const OFF: Decibels = -90;
export const VGROUPS = 128;
const MAX_TEXT = 256;

const FLAGS = new Map([
  ...['true', 'on', 'yes', 'enabled'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', 'disabled'].map((word) => [word, false] as const),
]);

const asNumber = (value: ControlValue): number | string =>
  typeof value === 'string' ? parseAtom(value.trim().replace(/(?<=\d) ?dB$/i, '')) : Number(value);

function toFlag(value: ControlValue, what: string): boolean {
  const atom = asNumber(value);
  const flag = typeof atom === 'string' ? FLAGS.get(atom.toLowerCase()) : atom !== 0;
  if (flag !== undefined && !Number.isNaN(atom)) return flag;
  throw new UserError(`${what} cannot be "${value}"`, 'Give true or false, or 1 or 0.');
}

function toChoice(value: ControlValue, choices: readonly string[], what: string): string {
  const byName = choices.find((name) => name.toLowerCase() === String(value).toLowerCase());
  const byIndex = choices.find((_, index) => index === asNumber(value));
  const choice = typeof value === 'string' ? (byName ?? byIndex) : (byIndex ?? byName);
  if (choice !== undefined) return choice;
  throw new UserError(
    `${what} cannot be "${value}"`,
    `${didYouMean(String(value), choices)}Give one of ${choices.join(', ')}, or its place from 0.`,
  );
}

function toGroup(value: ControlValue, what: string): number {
  if (/^none$/i.test(String(value))) return -1;
  const named = /^vgroup\s+(\d+)$/i.exec(String(value));
  if (named) return expectNumber(Number(named[1]), 'a VGroup', { min: 1, max: VGROUPS }) - 1;
  return expectNumber(asNumber(value), what, { min: -1, max: VGROUPS - 1, integer: true });
}

/** A value in CueStation's terms, as the store holds it. `what` names the point in errors. */
export function toStore(
  kind: PointKind,
  declaration: PointDeclaration,
  value: ControlValue,
  what: string,
): ControlValue {
  if (declaration.read) throw new UserError(`${what} is read-only`);
  if (declaration.type === 'boolean') return toFlag(value, what);
  if (declaration.type === 'choice') return toChoice(value, declaration.choices, what);
  if (declaration.type === 'text') {
    if (String(value).length <= MAX_TEXT) return String(value);
    throw new UserError(`${what} is too long`, `Keep it to ${MAX_TEXT} characters.`);
  }
  if (kind.format === 'group') return toGroup(value, what);
  if (kind.format !== 'gain') return expectNumber(asNumber(value), what) / (kind.scale ?? 1);
  if (/^off$/i.test(String(value))) return -Infinity;
  const level = expectNumber(asNumber(value), what, { min: -Infinity });
  return level <= OFF ? -Infinity : level;
}

/** The inverse of `toStore`, in the form that reads best in a cue file. */
export function fromStore(kind: PointKind, value: ControlValue): ControlValue {
  if (typeof value !== 'number') return value;
  if (kind.format === 'group') return value < 0 ? 'none' : `VGroup ${Math.round(value) + 1}`;
  const scaled = kind.format === 'gain' ? Math.max(value, OFF) : value * (kind.scale ?? 1);
  // Seven digits drop what a float32 or a change of units adds to a number that a person typed.
  return Math.abs(scaled) < 1e-9 ? 0 : Number(scaled.toPrecision(7));
}

/** CueStation's own OSC type, `P`, is two big-endian floats. */
export const POSITION_BYTES = 8;

function packPosition([x, y]: readonly number[]): OscArgument {
  const value = Buffer.alloc(POSITION_BYTES);
  value.writeFloatBE(y, value.writeFloatBE(x));
  return { type: 'P', value };
}

export function unpackPosition(bytes: Uint8Array): [number, number] {
  const buffer = Buffer.from(bytes);
  return [buffer.readFloatBE(0), buffer.readFloatBE(4)];
}

/** The stored values of one point, with the OSC type that CueStation gives them. */
export function toWire(
  kind: PointKind,
  declaration: PointDeclaration,
  stored: readonly ControlValue[],
): OscArgument {
  if (kind.format === 'group') return { type: 'i', value: Math.round(Number(stored[0])) };
  const values = stored.map((value) => fromStore(kind, value));
  const [value] = values;
  if (kind.format === 'position') return packPosition(values.map(Number));
  if (declaration.type === 'choice') {
    return { type: 'i', value: declaration.choices.indexOf(String(value)) };
  }
  if (typeof value === 'boolean') return { type: value ? 'T' : 'F', value: Number(value) };
  if (typeof value === 'string') return { type: 's', value };
  return { type: kind.format === 'int' && Number.isInteger(value) ? 'i' : 'f', value };
}
