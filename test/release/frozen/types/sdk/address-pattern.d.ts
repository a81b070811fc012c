/** Whether an address, or one part of it, uses OSC's pattern characters. */
export declare function isPattern(address: string): boolean;
/**
 * Matches an OSC 1.0 pattern (`*`, `?`, `[a-z]`, `[!1]`, `{a,b}`) against an address or one part of
 * it. It carries the set of places reached, since a regular expression would let a sender make it
 * backtrack for minutes.
 */
export declare function matchPattern(pattern: string, text: string): boolean;
