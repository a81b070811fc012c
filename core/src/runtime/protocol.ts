import type { MessageTrace } from '../engine/commands.js';
import type { Telemetry } from '../engine/telemetry.js';
import type { ChainReport, ChainSpec, SourceSpec } from '../graph/chain-spec.js';
import type {
  Atom,
  Fault,
  Frames,
  HostStatus,
  LogLevel,
  Problem,
  MidiArrival,
} from '../sdk/index.js';
import type { HeardInputs } from './heard-inputs.js';
import type { Takes } from './takes.js';

export type EngineEvent =
  | { readonly type: 'log'; readonly level: LogLevel; readonly problem: Problem }
  | { readonly type: 'refused'; readonly trace: MessageTrace; readonly problem: Problem }
  | {
      readonly type: 'script';
      readonly chain: number;
      readonly address: string;
      readonly args: readonly Atom[];
    }
  | { readonly type: 'retired'; readonly chain: number }
  | { readonly type: 'midi'; readonly messages: readonly MidiArrival[] }
  | { readonly type: 'disk'; readonly problem: Problem }
  | HeardInputs
  | ChainFault;

export interface ChainFault {
  readonly type: 'fault';
  readonly chain: number;
  readonly kind: Fault['kind'];
  /** The id of the patch's node, or `SCRIPT`. */
  readonly part?: string;
  readonly problem: Problem;
  /** The id of a message that the chain was given just before it stuck. */
  readonly message?: number;
  /** False if the chain plays on, with its last good gains. */
  readonly fatal: boolean;
  /** It had not yet taken over, so the chain before it plays on. */
  readonly covered?: boolean;
}

/** The engine went while it built a chain, and another takes its place. It is worth a new try. */
export class EngineLostError extends Error {}

/** The part of the status that only a live engine has. */
export type EngineStatus = Pick<
  HostStatus,
  | 'enginePid'
  | 'device'
  | 'latency'
  | 'inputLatency'
  | 'load'
  | 'underruns'
  | 'blockTime'
  | 'recording'
> & {
  readonly engineMemory: number;
};

/** A file for a seat that is about to be taken; or a stretch of one that a source already has. */
export interface FileWish {
  readonly source?: SourceSpec;
  /** In frames of its stream. */
  readonly position?: Frames;
}

/** The audio threads, as the host sees them: in its own process for a render, in another live. */
export interface Engine {
  onEvent: (event: EngineEvent) => void;
  /** Rejects with a `UserError` or an `EngineLostError`. The chain is silent until it is started. */
  build(chain: number, spec: ChainSpec): Promise<ChainReport>;
  discard(chain: number): void;
  /** Live, a chain is lost with the process that built it. */
  holds?(chain: number): boolean;
  /**
   * Resolves when that is in memory, with the frame from which the chain has its project's whole
   * share, so that a start is heard in full. A show waits for that, and a render, which stands still, cannot.
   */
  prepareFile(chain: number, seat: number, wish: FileWish): Promise<Frames>;
  /** What only a live engine can say of itself. */
  status?(): EngineStatus;
  /** Has it replace its project's other chains. Send its state first. */
  start(chain: number, frame: Frames, epoch: Frames): void;
  /** The record is copied. */
  send(record: Float64Array, payload?: unknown): void;
  /**
   * Has a chain take the commands that are due, and report its positions. Only a render needs it:
   * live, a chain plays and reports all through a build.
   */
  survey?(chain: number): Promise<void>;
  /** Only a live engine has a device to send it through. */
  sendMidi?(message: Uint8Array): void;
  /** The hardware inputs, from 0, that it is to give as `heard` events from now on. */
  listen?(channels: readonly number[]): void;
  /** See `Signals.send`. The channel is a hardware output, from 1. */
  sendSignal?(channel: number, frame: Frames, samples: Float32Array): void;
  /** Only an engine that plays has inputs to record. */
  readonly takes?: Takes;
  telemetry(): Telemetry | undefined;
}
