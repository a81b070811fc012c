// A cue file once it has been read. It is plain data, and an edit makes a new one.
import type { Atom, ControlValue, Curve, Origin, OscArgument, Seconds } from 'periphon/sdk';
import type { CueKind, ItemKind, Order, Reference } from './order.js';

/** A project's cue file. */
export interface Book {
  readonly base: string;
  /** How long after a Go a second one is ignored. */
  readonly goGuard: Seconds;
  readonly items: { readonly [Kind in ItemKind]: readonly Items[Kind][] };
  readonly mappings: readonly Mapping[];
}

/** The keys that lead from the top of the file to a value. */
export type Place = readonly (string | number)[];

export interface Item {
  /** A cue's or a subcue's may have three decimals. */
  readonly id: number;
  readonly name: string;
  readonly origin: Origin;
}

/** The sources that a step names. */
export interface Sources {
  /** Each is a name, or a first and a last number. */
  readonly picks: readonly (string | readonly [number, number])[];
  /** A base address. Left out, the cue file's own. */
  readonly project?: string;
}

export type PlaybackVerb = 'play' | 'pause' | 'stop';

/** What a `file` step plays. */
export interface Sound {
  /** The base of the project that it plays in. */
  readonly project: string;
  /** By default, the file's without its ending. Several sounds may share one. */
  readonly name: string;
  /** The keys of a source in project.yaml, with their values as they were written. */
  readonly source: { readonly file: string; readonly [key: string]: unknown };
  /** It loops until it is stopped. */
  readonly endless: boolean;
}

interface Faded {
  readonly fade: Seconds;
  readonly curve: Curve;
}

export interface Assignment {
  /** A path, or an address of another naming. With `sources`, a path below each of them. */
  readonly address: string;
  readonly sources?: Sources;
  readonly values: readonly ControlValue[];
  readonly origin: Origin;
  /** From its cue. Only if it was written under `set` or in a `change`, and can be updated there. */
  readonly place?: Place;
}

export interface Destination {
  readonly host: string;
  readonly port: number;
}

/** A controller's fader or switch, tied to control points. */
export interface FaderMapping {
  /** An address, as in a `set` step. */
  readonly point: string;
  /** The one argument to use, from 0. */
  readonly element?: number;
  readonly range?: readonly [number, number];
  /** What the controller sends, whatever its protocol. */
  readonly oscRange: readonly [number, number];
  readonly fade: Seconds;
  /** True for a plugin's control, which knows its own way back. */
  readonly feedback?: Destination | true;
  readonly integer: boolean;
}

export interface ButtonMapping {
  readonly element?: number;
  readonly press?: Order;
  readonly release?: Order;
}

export type Mapping = (FaderMapping | ButtonMapping) & {
  readonly address: string;
  /** The key of the `ControlKind` that it belongs to. Left out for OSC. */
  readonly via?: string;
  readonly origin: Origin;
};

export type Action =
  /** `key` is how it was written, and `label` says what it acts on. */
  | ({
      readonly kind: 'set';
      readonly key: 'set' | 'change' | 'devamp' | 'trajectory';
      readonly assignments: readonly Assignment[];
      readonly label: string;
    } & Faded)
  /** `place` counts from its cue. */
  | ({ readonly kind: 'file'; readonly sound: Sound; readonly place: Place } & Faded)
  | ({ readonly kind: PlaybackVerb; readonly sources: Sources; readonly label: string } & Faded)
  | { readonly kind: 'panner'; readonly patch: readonly Atom[]; readonly project?: string }
  | { readonly kind: 'message'; readonly address: string; readonly args: readonly Atom[] }
  | {
      readonly kind: 'osc';
      readonly address: string;
      readonly args: readonly OscArgument[];
      readonly to: Destination;
    }
  | { readonly kind: CueKind; readonly reference: Reference }
  | { readonly kind: 'do'; readonly order: Order }
  /** `data` is what the `StepKind` with that key has read. */
  | {
      readonly kind: 'plugin';
      readonly key: string;
      readonly data: unknown;
      readonly label: string;
    }
  | { readonly kind: 'controls'; readonly mappings: readonly Mapping[] };

export type Step = Action & { readonly wait: Seconds; readonly origin: Origin };

export type StepOf<Kind extends Step['kind']> = Step & { readonly kind: Kind };

/** A cue or a subcue. They differ in how they are used, not in what they hold. */
export interface Cue extends Item {
  /** For the operator. */
  readonly notes: string;
  readonly steps: readonly Step[];
}

export interface Entry {
  readonly cue: Reference;
  /**
   * How long after this entry the next one goes by itself. `end` is when its waits and fades have
   * ended, and `sound` when the files that it starts have too.
   */
  readonly follow?: Seconds | 'end' | 'sound';
  /** The time code at which it goes. It is a client that watches the time. */
  readonly at?: string;
  /** Or the time after midnight, on the clock on the wall, with the weekdays: 0 is Sunday. */
  readonly daily?: {
    readonly time: Seconds;
    readonly days: readonly number[];
    readonly text: string;
  };
  readonly origin: Origin;
}

export interface CueList extends Item {
  readonly player?: number;
  readonly loop: boolean;
  readonly entries: readonly Entry[];
}

export type Lane = 'x' | 'y' | 'z' | 'azimuth' | 'elevation' | 'distance' | 'divergence' | 'level';

/** Timed nodes, joined by straight lines in the coordinates they were written in. */
export interface Trajectory extends Item {
  /** From 0, never falling. The last is the duration. */
  readonly times: readonly Seconds[];
  /** A value for each time, in the units of the cue file. */
  readonly lanes: Readonly<Partial<Record<Lane, readonly number[]>>>;
  /** The nodes only sample a curve, so they are not corners that playback must land on. */
  readonly smooth: boolean;
}

export interface Items {
  readonly cue: Cue;
  readonly subcue: Cue;
  readonly cuelist: CueList;
  readonly trajectory: Trajectory;
}
