import type { ChainReport, ChainSpec } from '../graph/chain-spec.js';
import type { ChainTelemetry } from '../runtime/protocol.js';
import type { Clock, ControlValue, Frames, StageName } from '../sdk/index.js';
import type { CommandSender } from './command-sender.js';
import type { ControlStore } from './store.js';

/** What the control points of one build of a project need to know of it. */
export interface ProjectContext {
  readonly store: ControlStore;
  readonly sender: CommandSender;
  readonly clock: Clock;
  readonly spec: ChainSpec;
  readonly report: ChainReport;
  /** The frame on which the project was loaded. */
  readonly epoch: Frames;
  /** Every chain of the project that may still be heard, and the newest alone. */
  chains(): readonly number[];
  current(): readonly number[];
  telemetry(): ChainTelemetry | undefined;
  /** For a parameter that only a new build can change. */
  rebuildWith(stage: StageName, id: string, value: ControlValue): void;
}
