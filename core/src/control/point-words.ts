import type { Atom, Controls } from '../sdk/index.js';
import { expectNumber, parseAtom, parseAtoms, UserError } from '../sdk/index.js';
import { parseModulator } from '../show/modulator.js';
import { expectArguments } from './arguments.js';

/** Some controllers can only send a whole line as one string. */
export function lineIn(args: readonly Atom[]): readonly Atom[] {
  return args.length === 1 && typeof args[0] === 'string' ? parseAtoms(args[0]) : args;
}

/** See `Controls.apply`. */
export function applyWords(controls: Controls, path: string, args: readonly Atom[]): void {
  const declared = controls.describe(path);
  if (!declared) throw unknownPoint(path);
  if (declared.type === 'boolean' && args.length === 0) return controls.set(path, true);
  if (declared.type !== 'float') {
    expectArguments(args, '<value>');
    return controls.set(path, args[0]);
  }
  const words = lineIn(args);
  const modulator = parseModulator(words, { min: declared.min, max: declared.max });
  if (modulator) return controls.modulate(path, modulator);
  expectArguments(words, '<value> [seconds]');
  // Some clients send `-inf` as text.
  const value = typeof words[0] === 'string' ? parseAtom(words[0]) : words[0];
  if (declared.max === Infinity && /^(inf|true)$/i.test(String(value)))
    return controls.set(path, Infinity);
  const isLevel = declared.min === -Infinity;
  controls.set(
    path,
    isLevel ? expectNumber(value, 'the level', { min: -Infinity }) : value,
    expectNumber(words[1] ?? 0, 'the fade time'),
  );
}

export function unknownPoint(path: string): UserError {
  return new UserError(
    `there is no control point "${path}"`,
    "A project's points exist only while it is loaded.",
  );
}
