import { didYouMean, UserError } from 'periphon/sdk';
import type { Atom, ControlValue, Origin, OscArgument, Seconds } from 'periphon/sdk';
import type { Order } from '../do/orders.js';
import type { AddressSet } from '../points/address.js';
import type { Trajectory } from '../trajectories/trajectory.js';

export const CUE_FILE = 'cues.yaml';
export const VERSION = 1;
/** These two are CueStation's ranges. */
export const MAX_ID = 16383;
export const PLAYERS = 127;

/** The keys that lead from the top of the file to a value. */
export type Place = readonly (string | number)[];

/** An ID or a name. */
export type Reference = Atom;

export interface Item {
  readonly id: number;
  readonly name: string;
  readonly origin: Origin;
  readonly place: Place;
}

export interface Assignment {
  readonly sets: readonly AddressSet[];
  readonly values: readonly ControlValue[];
  readonly origin: Origin;
  /** Only if it was written under `set`, and can be updated there. */
  readonly place?: Place;
}

export interface Destination {
  readonly host: string;
  readonly port: number;
}

/** A controller's fader or switch, tied to control points. */
export interface FaderMapping {
  readonly sets: readonly AddressSet[];
  /** The one argument to use, from 0. */
  readonly element?: number;
  readonly range?: readonly [number, number];
  readonly oscRange: readonly [number, number];
  readonly fade: Seconds;
  readonly feedback?: Destination;
  readonly integer: boolean;
}

export interface ButtonMapping {
  readonly element?: number;
  readonly press?: Order;
  readonly release?: Order;
}

export type Mapping = (FaderMapping | ButtonMapping) & {
  readonly address: string;
  readonly origin: Origin;
};

export type Action =
  | { readonly kind: 'set'; readonly assignments: readonly Assignment[]; readonly fade: Seconds }
  | { readonly kind: 'play' | 'pause' | 'stop'; readonly buses: readonly AddressSet[] }
  | { readonly kind: 'panner'; readonly patch: readonly Atom[]; readonly project?: string }
  | { readonly kind: 'message'; readonly address: string; readonly args: readonly Atom[] }
  | {
      readonly kind: 'osc';
      readonly address: string;
      readonly args: readonly OscArgument[];
      readonly to: Destination;
    }
  | { readonly kind: 'cue' | 'subcue'; readonly reference: Reference }
  | { readonly kind: 'do'; readonly order: Order }
  | { readonly kind: 'controls'; readonly mappings: readonly Mapping[] };

export type Step = Action & { readonly wait: Seconds; readonly origin: Origin };

/** A cue or a subcue. They differ in how they are used, not in what they hold. */
export interface Cue extends Item {
  readonly steps: readonly Step[];
}

export interface Entry {
  readonly cue: Reference;
  /** How long after this entry the next one goes by itself; `end` is when its fades have ended. */
  readonly follow?: Seconds | 'end';
  readonly origin: Origin;
}

export interface CueList extends Item {
  readonly player?: number;
  readonly loop: boolean;
  readonly entries: readonly Entry[];
}

export interface Items {
  readonly cue: Cue;
  readonly subcue: Cue;
  readonly cuelist: CueList;
  readonly trajectory: Trajectory;
}

export type ItemKind = keyof Items;

/** Where each kind of item stands in the file. */
export const SECTIONS = {
  cue: 'cues',
  subcue: 'subcues',
  cuelist: 'lists',
  trajectory: 'trajectories',
} as const satisfies Record<ItemKind, string>;

/** A project's cue file. */
export interface Book {
  readonly base: string;
  readonly items: { readonly [Kind in ItemKind]: readonly Items[Kind][] };
  readonly mappings: readonly Mapping[];
}

export const titleOf = (kind: ItemKind, { id, name }: Item): string =>
  `${kind} ${id}${name && ` "${name}"`}`;

export function findIn<T extends Item>(
  items: readonly T[],
  kind: ItemKind,
  reference: Reference,
): T {
  const name = String(reference).toLowerCase();
  const found = items.filter((item) =>
    typeof reference === 'number' ? item.id === reference : item.name.toLowerCase() === name,
  );
  if (found.length === 1) return found[0];
  const ids = (some: readonly Item[]): string =>
    [...some.slice(0, 20).map(({ id }) => id), ...(some.length > 20 ? ['...'] : [])].join(', ');
  if (found.length > 1) {
    throw new UserError(
      `more than one ${kind} is named "${reference}"`,
      `Use an ID: ${ids(found)}.`,
    );
  }
  const names = typeof reference === 'string' ? items.map((item) => item.name) : [];
  throw new UserError(
    `there is no ${kind} ${typeof reference === 'string' ? `"${reference}"` : reference}`,
    didYouMean(name, names.filter(Boolean)) +
      (items.length > 0 ? `The IDs are ${ids(items)}.` : `Add it under "${SECTIONS[kind]}:".`),
  );
}

export const findItem = <Kind extends ItemKind>(
  book: Book,
  kind: Kind,
  reference: Reference,
): Items[Kind] => findIn<Items[Kind]>(book.items[kind], kind, reference);

/** A step, and when it is due after its cue is recalled. */
export interface TimedStep {
  readonly time: Seconds;
  readonly step: Step;
}

/** The cue's steps and those of everything it includes, in the order they happen. */
export function scheduleOf(book: Book, cue: Cue): TimedStep[] {
  const unfold = ({ steps }: Cue, start: Seconds): TimedStep[] =>
    steps.flatMap((step) => {
      const timed = { time: start + step.wait, step };
      if (step.kind !== 'cue' && step.kind !== 'subcue') return [timed];
      return [timed, ...unfold(findItem(book, step.kind, step.reference), timed.time)];
    });
  return unfold(cue, 0).sort((a, b) => a.time - b.time);
}

/** From the recall to the end of the last fade. */
export const lengthOf = (schedule: readonly TimedStep[]): Seconds =>
  schedule.reduce((end, { time, step }) => {
    return Math.max(end, time + (step.kind === 'set' ? step.fade : 0));
  }, 0);
