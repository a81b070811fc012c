import type { Motion } from '../engine/commands.js';
import type {
  ControlValue,
  Fade,
  Frames,
  Modulator,
  PointDeclaration,
  Seconds,
} from '../sdk/index.js';

/** Where in one thread of the engine a number lives. */
export interface Route {
  readonly target: number;
  readonly group: number;
  readonly bank: number;
  readonly lane: number;
}

/** One for each thread that needs it now. */
export type Routes = () => readonly Route[];

/** What a point holds. A boolean or a choice is held as a number. */
export interface PointState {
  readonly value: number | string;
  readonly fade?: Fade;
  readonly motion?: Motion;
}

/** A declaration, and how the host makes it so. */
export interface Point {
  readonly declaration: PointDeclaration;
  readonly routes?: Routes;
  /** What the engine is told when the point is reset, in place of its default. */
  readonly unset?: number;
  /** Part of the state that is saved and replayed, but out of the reach of plugins and messages. */
  readonly internal?: boolean;
  /** Fades go the short way round. */
  readonly isAzimuth?: boolean;
  /** Gives a value where the one that is held is not the truth. */
  derive?(): ControlValue | undefined;
  /** Runs before each write. */
  prepare?(): void;
  /** Takes the write over, so that nothing is held. */
  write?(value: ControlValue, fade: Seconds): void;
  /** Tells one thread, for a point that is no lane. */
  emit?(state: PointState, route: Route, due: Frames): void;
  /** Throws a `UserError` for one that could not work here. */
  checkModulator?(modulator: Modulator): void;
  /** The block edge by which the engine must have a change made now; by default, the next. */
  due?(): Frames;
  /** The frames between which an envelope's gate is open; by default, from when it is set. */
  gate?(): Pick<Motion, 'start' | 'release'>;
}

export type PointResolver = (path: string) => Point | undefined;
