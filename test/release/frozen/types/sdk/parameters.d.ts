interface Described {
    /** For people; the id by default. */
    readonly name?: string;
    readonly description?: string;
    /**
     * The patch reads it only while it is being built. A change then builds a new instance off the
     * audio path and crossfades to it. Such a parameter takes no fade and no modulator.
     */
    readonly rebuild?: boolean;
}
export interface FloatParameter extends Described {
    readonly type: 'float';
    readonly min: number;
    readonly max: number;
    readonly default: number;
    readonly unit?: string;
    /** The value at the middle of a fader's travel. */
    readonly midpoint?: number;
    /** A fader's step. */
    readonly interval?: number;
    readonly fractionDigits?: number;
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
export type ParameterValues<P extends Parameters> = {
    readonly [Id in keyof P]: P[Id]['default'];
};
export declare function float(options: Omit<FloatParameter, 'type'>): FloatParameter;
export declare function boolean(options?: Partial<Omit<BooleanParameter, 'type'>>): BooleanParameter;
/** The first choice is the default unless another is named. */
export declare function choice<const Choice extends string>(choices: readonly Choice[], options?: Described & {
    readonly default?: NoInfer<Choice>;
}): ChoiceParameter<Choice>;
export {};
