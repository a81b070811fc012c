/** Where a value was written. */
export interface Origin {
    /** As the user should see it: relative to the show folder where it lies inside. */
    readonly file: string;
    readonly line?: number;
    /** The line as written. */
    readonly text?: string;
}
export interface Located<T> {
    readonly value: T;
    readonly origin: Origin;
}
/** Where, what, and what to do. */
export interface Problem {
    readonly message: string;
    readonly fix?: string;
    readonly origin?: Origin;
}
/** A fault in what the user gave us. It is shown without a stack trace. */
export declare class UserError extends Error implements Problem {
    readonly name = "UserError";
    readonly fix?: string;
    readonly origin?: Origin;
    constructor(message: string, fix?: string, origin?: Origin);
}
/** Goes by name, since a plugin may bring its own copy of the SDK. */
export declare function isUserError(error: unknown): error is UserError;
/** Anything thrown, as a problem. `origin` is used unless the error has its own. */
export declare function toProblem(error: unknown, origin?: Origin): Problem;
export declare function formatProblem({ message, fix, origin }: Problem, label?: string): string;
/** `Did you mean "x"? ` with its trailing space, or nothing when no candidate is near. */
export declare function didYouMean(word: string, candidates: Iterable<string>): string;
