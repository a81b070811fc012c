import type { Unit } from 'periphon-cues/service';
import { dbToGain, expectNumber, gainToDb } from 'periphon/sdk';
import type { Atom, ControlValue, Decibels, OscArgument, PointDeclaration } from 'periphon/sdk';
import { VGROUPS } from './declarations.js';
import { MAP_UNITS, type PointKind } from './kinds.js';

/** CueStation's faders are off at this level and below. */
const OFF: Decibels = -90;

function toGroup(value: Atom, what: string): number {
  if (/^none$/i.test(String(value))) return -1;
  const named = /^vgroup\s+(\d+)$/i.exec(String(value));
  if (named) return expectNumber(Number(named[1]), 'a VGroup', { min: 1, max: VGROUPS }) - 1;
  return expectNumber(value, what, { min: -1, max: VGROUPS - 1, integer: true });
}

const GROUP: Unit = {
  toStore: toGroup,
  fromStore: (index) => (index < 0 ? 'none' : `VGroup ${Math.round(index) + 1}`),
  whole: true,
};

const GAIN: Unit = {
  toStore(value, what) {
    const level = /^off$/i.test(`${value}`) ? OFF : expectNumber(value, what, { min: -Infinity });
    return level <= OFF ? -Infinity : level;
  },
  fromStore: (level) => Math.max(level, OFF),
  travel: [OFF, 10],
};

const AMPLITUDE: Unit = {
  toStore: (value, what) => gainToDb(expectNumber(value, what, { min: 0 })),
  fromStore: dbToGain,
  travel: [0, 1],
};

const INDEX: Unit = {
  toStore: (value, what) => expectNumber(value, what, { min: -1, integer: true }) + 1,
  fromStore: (number) => number - 1,
  whole: true,
};

/** By scale, what a controller covers: the map, or a percentage. */
const TRAVELS = new Map<number, Unit['travel']>([
  [MAP_UNITS, [-MAP_UNITS, MAP_UNITS]],
  [100, [0, 100]],
]);

export function unitOf({ format, scale = 1 }: PointKind): Unit {
  if (format === 'group') return GROUP;
  if (format === 'index') return INDEX;
  if (format === 'gain') return GAIN;
  if (format === 'amplitude') return AMPLITUDE;
  return {
    toStore: (value, what) => expectNumber(value, what) / scale,
    fromStore: (value) => value * scale,
    travel: TRAVELS.get(scale),
  };
}

/** A value of the store in CueStation's terms, to the precision of the floats that carry it. */
export function fromStore(kind: PointKind, value: ControlValue): ControlValue {
  const scaled = typeof value === 'number' ? unitOf(kind).fromStore(value) : value;
  if (typeof scaled !== 'number' || Number.isInteger(scaled)) return scaled;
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
  if (kind.format === 'long') return { type: 'h', value };
  const whole = kind.format === 'int' || kind.format === 'index';
  return { type: whole && Number.isInteger(value) ? 'i' : 'f', value };
}
