import { didYouMean, expectNumber, UserError } from '../sdk/index.js';
import type { ControlValue, Parameter, Parameters, ParameterValues } from '../sdk/index.js';

const IDENTIFIER = /^[A-Za-z_]\w*$/;
const BOOLEAN_WORDS = new Map([
  ...['true', 'on', 'yes'].map((word) => [word, 1] as const),
  ...['false', 'off', 'no'].map((word) => [word, 0] as const),
]);

function faultIn(parameter: Parameter): string | undefined {
  switch (parameter?.type) {
    case 'float': {
      const { min, max, default: value } = parameter;
      if (!(min < max)) return 'needs a min below its max';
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
        'Declare it with float({ min, max, default }), boolean() or choice([...]).',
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

type Copy = (
  values: object,
  numbers: Float64Array,
  choices: readonly (readonly string[])[],
) => void;

/** The live values of one patch's parameters. */
export class ParameterSet {
  readonly ids: readonly string[];
  /** By index. Call `update` after writing. */
  readonly numbers: Float64Array;
  /** What signal blocks see. */
  readonly modulation: Float32Array;
  /** What the factory sees. */
  readonly values: ParameterValues<Parameters> = {};
  private readonly min: Float64Array;
  private readonly max: Float64Array;
  private readonly choices: readonly (readonly string[])[];
  private readonly copy: Copy;

  constructor(readonly declared: Parameters) {
    checkParameters(declared);
    const list = Object.values(declared);
    this.ids = Object.keys(declared);
    this.choices = list.map((one) => (one.type === 'choice' ? one.choices : []));
    this.numbers = Float64Array.from(list, (one, i) => toNumber(one, one.default, this.ids[i]));
    this.modulation = new Float32Array(list.length);
    this.min = Float64Array.from(list, (one) => (one.type === 'float' ? one.min : 0));
    this.max = Float64Array.from(list, (one) =>
      one.type === 'float' ? one.max : one.type === 'choice' ? one.choices.length - 1 : 1,
    );
    // `values[id] = x` would box x on the audio path; a store under a literal name does not. The
    // ids were checked to be identifiers.
    const stores = list.map(({ type }, i) => {
      const value = {
        float: `n[${i}]`,
        boolean: `n[${i}] >= 0.5`,
        choice: `c[${i}][Math.round(n[${i}])]`,
      };
      return `v.${this.ids[i]} = ${value[type]};`;
    });
    this.copy = new Function('v', 'n', 'c', stores.join('\n')) as Copy;
    this.update();
  }

  /** Holds `numbers` within range and shows them to the patch. */
  update(): void {
    const { numbers } = this;
    for (let i = 0; i < numbers.length; i++) {
      numbers[i] = Math.min(Math.max(numbers[i], this.min[i]), this.max[i]);
      this.modulation[i] = numbers[i];
    }
    this.copy(this.values, numbers, this.choices);
  }

  /** Throws a `UserError` for a value that is out of range. */
  set(id: string, value: ControlValue | undefined): void {
    this.numbers[this.ids.indexOf(id)] = toNumber(this.declared[id], value, id);
    this.update();
  }
}
