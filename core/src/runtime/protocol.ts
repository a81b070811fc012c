import type { ChainReport, ChainSpec } from '../graph/chain-spec.js';
import type { MessageTrace } from '../engine/commands.js';
import type { Atom, Fault, Frames, LogLevel, Problem, StageName } from '../sdk/index.js';

export type ChainPart = StageName | 'script';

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
  | { readonly type: 'disk'; readonly problem: Problem }
  | ChainFault;

export interface ChainFault {
  readonly type: 'fault';
  readonly chain: number;
  readonly kind: Fault['kind'];
  readonly part?: ChainPart;
  readonly problem: Problem;
  /** False if the chain plays on, with its last good gains. */
  readonly fatal: boolean;
}

export interface ChainTelemetry {
  readonly positions: Float32Array;
  readonly sourceMeters: Float32Array;
  readonly auxMeters: Float32Array;
  readonly load: number;
  readonly underruns: number;
}

/** Counts run from the start of the engine. */
export interface Telemetry {
  readonly inputMeters: Float32Array;
  readonly outputMeters: Float32Array;
  readonly limiterGain: number;
  readonly chains: ReadonlyMap<number, ChainTelemetry>;
}

/** The audio threads, as the host sees them: in its own process for a render, in another live. */
export interface Engine {
  onEvent: (event: EngineEvent) => void;
  /** Rejects with a `UserError`. The chain is silent until it is started. */
  build(chain: number, spec: ChainSpec): Promise<ChainReport>;
  discard(chain: number): void;
  /** Has it replace its project's other chains. Send its state first. */
  start(chain: number, frame: Frames, epoch: Frames): void;
  /** The record is copied. */
  send(record: Float64Array, payload?: unknown): void;
  /**
   * Has a chain take the commands that are due, and report its positions. Only a render needs it:
   * live, a chain plays and reports all through a build.
   */
  survey?(chain: number): Promise<void>;
  telemetry(): Telemetry | undefined;
}
