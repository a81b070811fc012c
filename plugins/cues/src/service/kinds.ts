// How a plugin brings its own protocol into the cue file.
import { UserError, type Origin, type QuantityRule } from 'periphon/sdk';
import type { Destination } from './book.js';

/** A value of the cue file. A `UserError` that is thrown while it is read gets its line. */
export interface Written {
  readonly isList: boolean;
  /** As it was written, so that `2.10` stays what it is. */
  text(): string;
  number(rule: QuantityRule): number;
  /** A lone value counts as a list of one. */
  list(): Written[];
}

/** A step such as `{ midi: [192, 5] }`. Tracking passes over it, as over any message. */
export interface StepKind<Data = unknown> {
  readonly key: string;
  /** The keys that go with it, besides `wait`. */
  readonly keys: readonly string[];
  /** Gives plain data, or throws a `UserError`. */
  read(value: Written, others: Readonly<Partial<Record<string, Written>>>): Data;
  /** At `clock.now`, in a render too. It must not wait. A throw is logged, and the cue goes on. */
  perform(data: Data, origin: Origin): void;
}

/** A control such as `{ midi: cc 1 7, point: volume }`. `<key>_range` narrows its travel. */
export interface ControlKind {
  readonly key: string;
  /** `address` is one spelling for each control. `travel` is the range of what it sends. */
  read(value: Written): {
    readonly address: string;
    readonly travel: readonly [number, number];
    /** Whether it may have `feedback: true`. */
    readonly movable: boolean;
  };
  /** Moves a control to where something else has put its point. Only a live show calls it. */
  feedback(address: string, value: number): void;
}

/** How the plugin of a `ControlKind` tells the cues what its controls do. */
export interface ControlSurface {
  /** False if nothing is mapped to the address. A `UserError` says that a mapping failed. */
  take(address: string, value: number, pressed: boolean): boolean;
  /** Sends all feedback again, for a controller that has been away. */
  refresh(): void;
}

export function parseDestination(text: string): Destination {
  const [, host, port] = /^\[?([\w.:-]+?)\]?:(\d+)$/.exec(text) ?? [];
  if (Number(port) >= 1 && Number(port) <= 65535) return { host, port: Number(port) };
  throw new UserError(`"${text}" is not a host and a port`, 'Write it like 10.0.0.5:8000.');
}
