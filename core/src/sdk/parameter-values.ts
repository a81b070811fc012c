import { expectNumber } from './atoms.js';
import { didYouMean, UserError } from './errors.js';
import type { ControlValue } from './host/controls.js';
import type { Parameter, Parameters } from './parameters.js';

// How the host checks and holds parameters. It is not part of the public SDK.

/** An id is the end of a control point's path, so it may have several parts. */
const IDENTIFIER = /^[A-Za-z_]\w*(\/\w+)*$/;
const BOOLEAN_WORDS = new Map([
  ...['true', 'on', 'yes'].map((word) => [word, 1] as const),
  ...['false', 'off', 'no'].map((word) => [word, 0] as const),
]);

function faultIn(parameter: Parameter): string | undefined {
  if (parameter?.perSource && parameter.rebuild) return 'cannot be both perSource and rebuild';
  switch (parameter?.type) {
    case 'float': {
      const { min, max, default: value } = parameter;
      if (!(min < max)) return 'needs a min below its max';
      if (parameter.integer && ![min, max, value].every(Number.isInteger))
        return 'is an integer, so it needs a whole min, max and default';
      return value >= min && value <= max ? undefined : `has a default outside ${min} to ${max}`;
    }
    case 'boolean':
      return typeof parameter.default === 'boolean'
        ? undefined
        : 'needs true or false as its default';
    case 'choice':
      return parameter.choices?.includes(parameter.default)
        ? undefined
        : 'has a default that is not among its choices';
    default:
      return 'has no type';
  }
}

/** Throws a `UserError` for a declaration that the host cannot work with. */
export function checkParameters(parameters: Parameters): void {
  for (const [id, parameter] of Object.entries(parameters)) {
    const fault = IDENTIFIER.test(id) ? faultIn(parameter) : 'has an id that is no identifier';
    if (fault) {
      throw new UserError(
        `the parameter "${id}" ${fault}`,
        'Declare it with float({ min, max, default }), integer(), boolean() or choice([...]).',
      );
    }
  }
}

/** The declared id that a word stands for, in any letter case. */
export function findParameter(parameters: Parameters, word: unknown): string | undefined {
  if (typeof word !== 'string') return undefined;
  if (Object.hasOwn(parameters, word)) return word;
  return Object.keys(parameters).find((id) => id.toLowerCase() === word.toLowerCase());
}

/** A value as the engine holds it: 0 or 1 for a boolean, an index for a choice. */
export function toNumber(
  parameter: Parameter,
  value: ControlValue | undefined,
  what: string,
): number {
  const given = typeof value === 'boolean' ? Number(value) : value;
  if (parameter.type === 'float') return expectNumber(given, what, parameter);
  const word = String(value).toLowerCase();
  if (parameter.type === 'boolean') {
    const on =
      typeof given === 'number' && !Number.isNaN(given)
        ? Number(given !== 0)
        : BOOLEAN_WORDS.get(word);
    if (on !== undefined) return on;
    throw new UserError(`${what} cannot be ${value ?? 'left out'}`, 'Give 1 or 0.');
  }
  const { choices } = parameter;
  const index = choices.findIndex((choice) => choice.toLowerCase() === word);
  if (index >= 0) return index;
  if (typeof given === 'number' && choices[given] !== undefined) return given;
  throw new UserError(
    `${what} cannot be ${value === undefined ? 'left out' : `"${value}"`}`,
    `${didYouMean(word, choices)}The choices are ${choices.join(', ')}.`,
  );
}

export function fromNumber(parameter: Parameter, value: number): ControlValue {
  if (parameter.type === 'float') return value;
  return parameter.type === 'boolean' ? value >= 0.5 : parameter.choices[Math.round(value)];
}
