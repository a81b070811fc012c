import type { Atom, Frames, Modulator, Sender, StageName } from '../sdk/index.js';

// The host drives the audio threads with records of numbers, which need no allocation to read.

/** The fields of a record. `due` is the block edge at which it is applied. */
export enum Field {
  target = 0,
  op = 1,
  due = 2,
  group = 3,
  bank = 4,
  lane = 5,
  from = 6,
  to = 7,
  start = 8,
  end = 9,
}
export const RECORD_LENGTH = 10;

/**
 * `set` jumps to `to`, smoothed. `fade` runs from `from` at `start` to `to` at `end`. `transport`
 * has source `bank` at file frame `from` on frame `start`, playing if `to` is 1. `payload` takes
 * the next object from the port that runs beside the records.
 */
export enum Op {
  set = 0,
  fade = 1,
  transport = 2,
  payload = 3,
}

/** Chains have targets from 1. */
export enum Target {
  inputs = -1,
  outputs = -2,
}

/** Lanes, the numbers that the engine runs on, come in groups of like banks. */
export enum Group {
  /** One strip: a project's volume, or the master. */
  master = 0,
  /** A strip for each source, input or output. */
  strips = 1,
  places = 2,
  aux = 3,
  /** A bank for each source, with a lane for each system output. */
  crosspoints = 4,
  listener = 5,
  /** A bank for each input or output, and one for each of their bands. */
  processing = 6,
  bands = 7,
  test = 8,
  /** One lane: its ceiling in decibels. */
  limiter = 9,
  /** One bank each, with a lane for each parameter. */
  panner = 10,
  'panner/transform' = 11,
  'aux/transform' = 12,
}

export const STAGES: readonly StageName[] = ['panner', 'panner/transform', 'aux/transform'];

/** Levels in decibels, then mutes, then inverts. Plugins have the lanes from each `added` on. */
export enum StripLane {
  level = 0,
  trim = 1,
  /** The fade with which the host ends. */
  closing = 2,
  addedLevel = 3,
  mute = 11,
  addedMute = 12,
  stopped = 15,
  invert = 16,
  addedInvert = 17,
  length = 20,
}

export enum PlaceLane {
  mode = 0,
  azimuth = 1,
  elevation = 2,
  distance = 3,
  x = 4,
  y = 5,
  z = 6,
  spread = 7,
  coord = 8,
}
export const PLACE_DEFAULTS: readonly number[] = [0, 0, 0, 1, 0, 1, 0, 0, 0];

/** Which lanes say where a source is. `number` and `list` are raw coordinates. */
export enum PlaceMode {
  home = 0,
  polar = 1,
  cartesian = 2,
  number = 3,
  list = 4,
}

export enum ProcessingLane {
  delay = 0,
  delayEnabled = 1,
  eqEnabled = 2,
}
export const PROCESSING_DEFAULTS: readonly number[] = [0, 1, 1];
export const MAX_DELAY_MS = 2000;

export const EQ_BANDS = 8;
export enum BandLane {
  enabled = 0,
  type = 1,
  frequency = 2,
  gain = 3,
  q = 4,
}
export const BAND_DEFAULTS: readonly number[] = [1, 0, 1000, 0, Math.SQRT1_2];

export enum TestLane {
  output = 0,
  level = 1,
}
export const TEST_DEFAULTS: readonly number[] = [0, -20];

/** A modulator on the sample clock. */
export interface Motion {
  readonly modulator: Modulator;
  /** An LFO's phase counts from here, and an envelope's gate opens. */
  readonly start: Frames;
  /** When the gate closes. */
  readonly release?: Frames;
}

/** Who to name if a message is refused. */
export interface MessageTrace {
  readonly id: number;
  readonly address: string;
  readonly sender: Pick<Sender, 'name' | 'origin'>;
}

export type ChainPayload =
  | { readonly type: 'motion'; readonly motion: Motion }
  | { readonly type: 'coord'; readonly atoms: readonly Atom[]; readonly trace?: MessageTrace }
  | {
      readonly type: 'message';
      readonly stage: StageName;
      readonly atoms: readonly Atom[];
      readonly timed: boolean;
      readonly offset: Frames;
      readonly trace: MessageTrace;
    }
  | {
      readonly type: 'script';
      readonly address: string;
      readonly atoms: readonly Atom[];
      readonly trace: MessageTrace;
    };
