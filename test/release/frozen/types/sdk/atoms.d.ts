/** One word of a patch line or a message. */
export type Atom = number | string;
/** A number if the word is one (`90.`, `.5`, `1e-3`, `-inf`), else the word itself. */
export declare function parseAtom(word: string): Atom;
/**
 * Splits on spaces and tabs. Double quotes keep text together, and keep it text; inside them
 * `\"`, `\\`, `\n` and `\r` are escapes.
 */
export declare function parseAtoms(line: string): Atom[];
/** The inverse of `parseAtoms`. */
export declare function formatAtoms(atoms: readonly Atom[]): string;
export interface NumberRule {
    readonly min?: number;
    readonly max?: number;
    readonly integer?: boolean;
}
/**
 * The atom as a number, or a `UserError` that names `what`. Infinities pass only where the rule
 * gives one as a bound.
 */
export declare function expectNumber(atom: Atom | undefined, what: string, rule?: NumberRule): number;
