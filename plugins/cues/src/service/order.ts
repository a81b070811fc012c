import { expectNumber, UserError, type Atom, type Message, type Seconds } from 'periphon/sdk';

/** The highest ID of a cue, subcue, list or trajectory. */
export const MAX_ID = 16383;
export const PLAYERS = 127;
/** The range of a wait or a fade in a message. */
export const WAIT_OR_FADE = { min: 0, max: 1000 };

/** OSC carries 2.1 as 2.0999999, and three decimals are what it keeps of every ID. */
export const roundCueNumber = (number: number): number => Math.round(number * 1000) / 1000;

/** The ID of a cue or a subcue, or a `UserError` that names `what`. */
export function expectCueNumber(given: Atom | undefined, what: string): number {
  const number = expectNumber(given, what, { min: 0, max: MAX_ID });
  if (number === roundCueNumber(number) || number === Math.fround(roundCueNumber(number))) {
    return roundCueNumber(number);
  }
  throw new UserError(`${what} cannot be ${number}`, 'Give it at most three decimals.');
}

/** How long a panic takes, unless it is told. */
export const PANIC: Seconds = 1;

export const FADE_ACTIONS = ['pause', 'resume', 'finish', 'cancel'] as const;
export const CUE_KINDS = ['cue', 'subcue'] as const;
export const ITEM_KINDS = [...CUE_KINDS, 'cuelist', 'trajectory'] as const;

export type FadeAction = (typeof FADE_ACTIONS)[number];
export type CueKind = (typeof CUE_KINDS)[number];
export type ItemKind = (typeof ITEM_KINDS)[number];
/** From 1. */
export type Players = number | 'all';
/** An ID or a name. */
export type Reference = Atom;

/** What `/do`, a cue's `do` step and a mapped button can ask for. */
export type Order =
  | { verb: 'go' | 'stop'; players: Players }
  | { verb: 'panic'; fade: Seconds }
  | { verb: 'stopcue'; cue: Reference }
  | { verb: 'standby'; cue: Reference; player: number }
  | { verb: 'moveby'; count: number; players: Players }
  | { verb: 'fades'; action: FadeAction; players: Players }
  | { verb: 'select'; list: Reference; player: number }
  | { verb: 'track'; cue?: Reference; player: number }
  | { verb: 'recall'; kind: CueKind; item: Reference; player: number }
  | { verb: 'update' | 'capture'; kind: CueKind; item?: Reference }
  | { verb: 'create'; kind: ItemKind; id?: number; name: string }
  | { verb: 'duplicate' | 'delete'; kind: ItemKind; item: Reference }
  | { verb: 'set'; address: string; values: readonly Atom[]; wait: Seconds; fade: Seconds }
  | { verb: 'copyset'; address: string; from: string }
  | { verb: 'get'; address: string }
  | { verb: 'log'; text: string }
  | { verb: 'status' };

/** The order that a message stands for, if any. It throws for one that is misspelt. */
export type OrderReader = (message: Pick<Message, 'address' | 'args'>) => Order | undefined;
