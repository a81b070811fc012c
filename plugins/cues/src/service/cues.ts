import type { Cancel, ControlValue, Frames, Seconds, Vector } from 'periphon/sdk';
import type { Book, Cue, CueList } from './book.js';
import type { ControlKind, ControlSurface, StepKind } from './kinds.js';
import type { NamedPoint, PointNaming } from './naming.js';
import type {
  CueKind,
  FadeAction,
  ItemKind,
  Order,
  OrderReader,
  Players,
  Reference,
} from './order.js';

/**
 * A show's cues. All but an edit acts at once, at `clock.now`, and refuses by throwing a `UserError`.
 * A score records messages and not calls: to be recorded, a client sends `/do` in place of a call.
 */
export interface Cues {
  /** A loaded project's book. With no base, the one that the players run. */
  book(base?: string): Book | undefined;
  readonly transport: CueTransport;
  readonly editor: CueEditor;
  readonly points: CuePoints;
  /** The line that a source, such as `/Show/source/3`, is moving along. Empty if it is on none. */
  outline(source: string): readonly Vector[];
  /** Carries out a verb that was read from a file or a message, and gives its answer's lines: an edit's, once saved. */
  run(order: Order): string[] | Promise<string[]>;
  /**
   * Tells the cues of a client's messages that are orders, so that `check` and tracking can follow
   * a step that sends one. The client still routes them. Call it in `hooks`.
   */
  addOrderReader(reader: OrderReader): void;
  /** These two add to what a cue file may say. Call them in `hooks`, before any book is read. */
  addStepKind<Data>(kind: StepKind<Data>): void;
  addControlKind(kind: ControlKind): ControlSurface;
  /** Gives the trajectories that `chase` their clock. Without one they stand still. */
  chaseWith(clock: ChaseClock): void;
  /** A listener that throws is logged, and the cue goes on. */
  subscribe(listener: (event: CueEvent) => void): Cancel;
}

/** How far beyond the time code `from` it is on a frame. Undefined while no time code runs. */
export type ChaseClock = (from: string, frame: Frames) => Seconds | undefined;

export type CueEvent =
  /** A project's book was read, edited or dropped, or the players have turned to it. */
  | { readonly type: 'book'; readonly base: string }
  /** A player's list, place or pause has changed. One Go brings several of these. */
  | { readonly type: 'player'; readonly player: number }
  /** A master stop, or a panic, whose files fall silent over `fade` seconds. */
  | { readonly type: 'stop'; readonly fade: Seconds }
  /** By a Go or a follow, or `aside` by a recall. Its steps come next. */
  | {
      readonly type: 'recall';
      readonly player: number;
      readonly kind: CueKind;
      readonly cue: Cue;
      readonly aside: boolean;
    };

export interface CueTransport {
  /** From 1 to `PLAYERS`. */
  player(number: number): CuePlayer;
  /** For `all`, these two pass over players that have no cue on deck, or no list. */
  go(who: Players): void;
  moveBy(count: number, who: Players): void;
  /** Drops the waits, leaves the fades where they are, and stops what the player has started. */
  stop(who: Players): void;
  /** Every player, wait, fade and trajectory, and the sound files of every project. */
  masterStop(): void;
  /** The same, but files and long tails fade out first. One that comes during another cuts. */
  panic(fade?: Seconds): void;
  /** Stops what one cue has under way, on whichever players it was recalled. */
  stopCue(cue: Reference): void;
  fades(action: FadeAction, who: Players): void;
  /** Player 1, and each other that has a list. */
  playerStatus(): PlayerStatus[];
  /** The fades under way: one for each step or message. */
  fadeStatus(): FadeStatus[];
}

/** A cue list, the entry that is active, and the one on deck. */
export interface CuePlayer {
  readonly list: CueList | undefined;
  /** The index of the entry that went last, or -1. */
  readonly active: number;
  select(list: Reference): void;
  /** Puts a cue of its list on deck. */
  standby(cue: Reference): void;
  /** Leaves the cue on deck where it is. */
  recall(kind: CueKind, reference: Reference): void;
  /** The cue on deck goes as by a Go that `go_guard` does not hold back. Any other is recalled. */
  start(cue: Reference): void;
  /** Makes the mix what the entries before a cue leave it, and puts that cue on deck. */
  track(cue?: Reference): void;
  /** The same by an entry's index, up to the list's length. */
  trackTo(index: number): void;
  /** A Go of that entry, wherever the deck is and whatever the `go_guard`. */
  goTo(index: number): void;
}

/** Plain data, fit to be sent as JSON. */
export interface PlayerStatus {
  readonly number: number;
  /** Its list's title. */
  readonly list: string | null;
  readonly cues: readonly (Pick<Cue, 'id' | 'name'> & {
    readonly notes?: string;
    /** The time code or the time of day at which it goes. */
    readonly when?: string;
    /** When the next cue follows it. */
    readonly follow?: Seconds | 'end' | 'sound';
  })[];
  /** Indices into `cues`. */
  readonly active: number | null;
  readonly next: number | null;
}

export interface FadeStatus {
  readonly label: string;
  /** From 0 to 1. */
  readonly progress: number;
  readonly duration: Seconds;
  readonly paused: boolean;
}

/**
 * Changes the players' book and its file, whole or not at all, and disturbs nothing that plays.
 * Each resolves, once the file is saved, to a line that says what it did.
 */
export interface CueEditor {
  /** By default under the next free ID. A new cue joins player 1's list: a point cue in its place, any other last. */
  create(kind: ItemKind, item: { readonly id?: number; readonly name: string }): Promise<string>;
  duplicate(kind: ItemKind, reference: Reference): Promise<string>;
  /** These two are refused while a step still refers to what would be lost. */
  rename(kind: ItemKind, reference: Reference, name: string): Promise<string>;
  delete(kind: ItemKind, reference: Reference): Promise<string>;
  /** Stores the present values of the points that it sets. By default, player 1's active cue. */
  update(kind: CueKind, reference?: Reference): Promise<string>;
  /** Stores the points that were changed by hand since a cue last set them. */
  capture(kind: CueKind, reference?: Reference): Promise<string>;
}

export interface Timing {
  readonly wait: Seconds;
  readonly fade: Seconds;
  /** Tells the operator what is fading. */
  readonly label: string;
}

/** How cues meet the store. Call the first three in `hooks`, before any book is read. */
export interface CuePoints {
  /** Lets cues and verbs name points in another way than by their paths. Captures prefer it. */
  addNaming(naming: PointNaming): void;
  /** While `test` holds for a path, cues neither set nor capture it. */
  isolate(test: (path: string) => boolean): void;
  /** For points that are no part of a mix, such as those that a plugin works out from others. */
  neverCapture(test: (path: string) => boolean): void;
  /**
   * Sets points by hand, under the transport's `fades` and master stop. The last value serves for
   * the rest, and a point that does not exist uses up its own. One bad value changes nothing.
   */
  set(points: readonly NamedPoint[], values: readonly ControlValue[], timing: Timing): void;
}
