import type { SystemSetup } from '../engine/system-stage.js';
import type { Telemetry } from '../engine/telemetry.js';
import type { ChainSpec, SourceSpec } from '../graph/chain-spec.js';
import type { DeviceAddress } from '../io/device/index.js';
import type { DeviceOptions, DeviceStream, Frames, HostStatus, Problem } from '../sdk/index.js';
import type { HeardInputs } from './heard-inputs.js';
import type { EngineEvent, FileWish } from './protocol.js';
import type { RecordingRequest } from './recorder.js';
import type { SystemDuties } from './system-stages.js';
import type { Take } from './takes.js';

// What passes between the host and the engine process.

export interface LiveSetup {
  readonly system: SystemSetup;
  /** Its name is the one that the user sees. */
  readonly device: DeviceOptions;
  readonly address: DeviceAddress;
  /** How many buffers the chains render ahead of the device. */
  readonly renderAhead: number;
  /** Whether the audio threads ask for real-time scheduling. */
  readonly realTime: boolean;
  /** The show was already playing, so it goes on without an input device that cannot be opened. */
  readonly underWay?: boolean;
}

export interface GoRequest {
  readonly type: 'go';
  readonly frame: Frames;
  readonly duties: SystemDuties;
  readonly recording?: RecordingRequest;
}

export type EngineRequest =
  | { readonly type: 'open'; readonly setup: LiveSetup }
  | GoRequest
  /** A chain's sources go ahead of its spec, a few at a time, so that commands can pass between. */
  | { readonly type: 'sources'; readonly chain: number; readonly sources: readonly SourceSpec[] }
  | { readonly type: 'build'; readonly chain: number; readonly spec: ChainSpec }
  | {
      readonly type: 'file';
      readonly chain: number;
      readonly seat: number;
      readonly wish: FileWish;
    }
  | { readonly type: 'discard'; readonly chain: number }
  | { readonly type: 'start'; readonly chain: number; readonly epoch: Frames }
  | {
      readonly type: 'commands';
      readonly records: Float64Array;
      readonly payloads: readonly unknown[];
    }
  | { readonly type: 'midi'; readonly message: Uint8Array }
  | { readonly type: 'listen'; readonly channels: readonly number[] }
  | {
      readonly type: 'signal';
      readonly channel: number;
      readonly frame: Frames;
      readonly samples: Float32Array;
    }
  | { readonly type: 'take'; readonly take: Take }
  | { readonly type: 'take-until'; readonly id: number; readonly until: Frames }
  | { readonly type: 'quit' };

export type EngineFigures = Pick<HostStatus, 'load' | 'underruns' | 'blockTime'> & {
  readonly memory: number;
};

export interface Heartbeat {
  readonly type: 'heartbeat';
  /** Undefined until the device runs. */
  readonly clock?: { readonly frame: Frames; readonly origin: Frames };
  /** What the driver now says of itself. Undefined until the device runs. */
  readonly driver?: Required<Pick<DeviceStream, 'latency' | 'inputLatency' | 'inputLost'>>;
  /** Whether every chain that was started is being heard, or has failed. */
  readonly settled: boolean;
  readonly telemetry: Telemetry;
  readonly figures: EngineFigures;
  /** It travels here since a message of its own would cost more than all that is done with it. */
  readonly heard?: HeardInputs;
}

export type DeviceReply =
  | { readonly type: 'opened'; readonly latency: Frames }
  | { readonly type: 'running' }
  | { readonly type: 'failed'; readonly problems: readonly Problem[] }
  | EngineEvent;

export type EngineReply =
  | DeviceReply
  | Heartbeat
  | { readonly type: 'real-time-refused' }
  | { readonly type: 'take-closed'; readonly id: number }
  | { readonly type: 'recording-failed'; readonly problem: Problem }
  /** With no problems, it is ready. */
  | {
      readonly type: 'file';
      readonly chain: number;
      readonly seat: number;
      readonly problems: readonly Problem[];
    }
  /** The `ChainReport`, in parcels. */
  | { readonly type: 'built'; readonly chain: number; readonly report: unknown }
  | { readonly type: 'not-built'; readonly chain: number; readonly problems: readonly Problem[] };
