import type { SourceSpec } from '../graph/chain-spec.js';
import type { Atom, Frames, Modulator, Sender } from '../sdk/index.js';
import type { SharedStates } from './block-states.js';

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
  shape = 10,
}
export const RECORD_LENGTH = 11;

/**
 * `set` jumps to `to`, smoothed. `fade` runs from `from` at `start` to `to` at `end`, in a `Shape`.
 * `transport` carries part `lane` of the `Course` of source `bank`, in the fields from `from` on.
 * `payload` takes the next object from the port that runs beside the records.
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
  /** The sources' positions, then the mixes'. */
  places = 2,
  aux = 3,
  /** A bank for each source, with a lane for each system output; or for each mix. */
  crosspoints = 4,
  preSends = 5,
  postSends = 6,
  /** A strip for each source, to stop it ahead of its inserts. */
  switches = 7,
  /** A strip for each patch, whose mute is its bypass. */
  bypasses = 8,
  mixes = 9,
  listener = 10,
  test = 11,
  /** One strip, for the inserts that ring for long. */
  tails = 12,
  // The rest have a lane for each parameter of a patch.
  /** A bank for each input or output. */
  stripPatch = 13,
  limiter = 14,
  /** The panner's, with a bank for each source. */
  sourceParameters = 15,
  /** Not a patch's: a bank for each source, with the width of its stereo pair. */
  widths = 16,
  /** Nor this: a bank for each source, with how its send to each mix follows its distance. */
  distanceSends = 17,
  // In these, a bank is where from and a lane where to. Early inputs are taken before their faders.
  inputsToAux = 18,
  earlyInputsToAux = 19,
  inputsToSources = 20,
  inputsToMixes = 21,
  listenInputs = 22,
  /** From a chain's sources, or the system outputs. */
  listenStrips = 23,
  listenAux = 24,
  /** From the listen buses. */
  listenOutputs = 25,
  /** Any command has the input stage hand on the early inputs. */
  earlyTap = 26,
  /** A chain's first patch. Each of the others has the next number. */
  patches = 27,
}

/** Levels in decibels, then mutes, then inverts. Plugins have the lanes from each `added` on. */
export enum StripLane {
  level = 0,
  trim = 1,
  /** The fade with which the host ends. */
  closing = 2,
  addedLevel = 3,
  mute = 11,
  addedMute = 12,
  /** For a source that is no file. */
  stopped = 15,
  invert = 16,
  addedInvert = 17,
  length = 20,
}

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
  /** For the seat in `bank`. The engine adds the cache of the file that it has made ready. */
  | { readonly type: 'seat'; readonly source: SourceSpec; readonly cache?: SharedArrayBuffer }
  /** The chain that this one takes over from. */
  | { readonly type: 'inherit'; readonly states: SharedStates }
  | { readonly type: 'coord'; readonly atoms: readonly Atom[]; readonly trace?: MessageTrace }
  | {
      readonly type: 'message';
      /** The patch's index. */
      readonly patch: number;
      readonly atoms: readonly Atom[];
      readonly timed: boolean;
      readonly offset: Frames;
      readonly trace?: MessageTrace;
    }
  | {
      readonly type: 'script';
      readonly address: string;
      readonly atoms: readonly Atom[];
      readonly trace: MessageTrace;
    };
