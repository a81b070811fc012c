interface Described {
  /** For people; the id by default. */
  readonly name?: string;
  readonly description?: string;
  /**
   * The patch reads it only while it is being built. A change then builds a new instance off the
   * audio path and crossfades to it. Such a parameter takes no fade and no modulator.
   */
  readonly rebuild?: boolean;
  /**
   * For a panner: each source may have a value of its own, and follows the panner's until it does.
   * During `gains` or `process`, the parameter holds that source's value.
   */
  readonly perSource?: boolean;
}

export interface FloatParameter extends Described {
  readonly type: 'float';
  readonly min: number;
  readonly max: number;
  readonly default: number;
  readonly unit?: string;
  /** The value at the middle of a fader's travel. */
  readonly midpoint?: number;
  /** Values this far apart mean the same, so a modulator that wraps by it is not smoothed. */
  readonly period?: number;
  /** A fader's step. */
  readonly interval?: number;
  readonly fractionDigits?: number;
  /** Only whole numbers reach the patch, in a fade too. `integer()` sets it. */
  readonly integer?: boolean;
  /** False for a signal block that smooths a jump itself, over `BlockContext.ramp`. */
  readonly smooth?: false;
}

export interface BooleanParameter extends Described {
  readonly type: 'boolean';
  readonly default: boolean;
}

export interface ChoiceParameter<Choice extends string = string> extends Described {
  readonly type: 'choice';
  readonly choices: readonly Choice[];
  readonly default: Choice;
}

export type Parameter = FloatParameter | BooleanParameter | ChoiceParameter;

/** By id. A parameter's index is its place here. */
export type Parameters = Readonly<Record<string, Parameter>>;

/** The current values. The host keeps this object up to date, and within range. */
export type ParameterValues<P extends Parameters> = { readonly [Id in keyof P]: P[Id]['default'] };

export function float(options: Omit<FloatParameter, 'type'>): FloatParameter {
  return { type: 'float', ...options };
}

export function integer(options: Omit<FloatParameter, 'type' | 'integer'>): FloatParameter {
  return { type: 'float', integer: true, interval: 1, fractionDigits: 0, ...options };
}

export function boolean(options: Partial<Omit<BooleanParameter, 'type'>> = {}): BooleanParameter {
  return { type: 'boolean', default: false, ...options };
}

/** The first choice is the default unless another is named. */
export function choice<const Choice extends string>(
  choices: readonly Choice[],
  options: Described & { readonly default?: NoInfer<Choice> } = {},
): ChoiceParameter<Choice> {
  return { type: 'choice', choices, default: choices[0], ...options };
}
