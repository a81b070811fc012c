import type { MessagePort } from 'node:worker_threads';
import type { SharedStates } from '../engine/block-states.js';
import { SCRIPT_BLAME, type SharedChain } from '../engine/chain-memory.js';
import type { QueueEnd } from '../engine/command-queue.js';
import type { SharedSystem } from '../engine/system-memory.js';
import type { ChainReport, ChainSpec } from '../graph/chain-spec.js';
import { SCRIPT } from '../graph/chain-spec.js';
import type { Problem } from '../sdk/index.js';
import type { EngineEvent } from './protocol.js';

// What passes between a chain's thread and the thread that started it.

export interface ChainWorkerData {
  readonly id: number;
  readonly spec: ChainSpec;
  /** The spec's sources, serialised a few at a time. Cloning a thousand would hold up commands for 3 ms. */
  readonly parcels?: readonly Uint8Array[];
  readonly kernels: WebAssembly.Module;
  readonly system: SharedSystem;
  readonly commands: QueueEnd;
  readonly events: MessagePort;
  /** See `BuildWatch`. */
  readonly sending: Int32Array;
  readonly offline: boolean;
  readonly spare?: SharedChain;
}

export interface ChainBuilt {
  readonly type: 'built';
  readonly report: ChainReport;
  readonly shared: SharedChain;
  readonly states: SharedStates | undefined;
  /** By source. */
  readonly caches: readonly (SharedArrayBuffer | undefined)[];
}

export type ChainMessage =
  | ChainBuilt
  | { readonly type: 'starting'; readonly part: string }
  | { readonly type: 'failed'; readonly problems: readonly Problem[] }
  | EngineEvent;

/** The id of a patch's node, or `SCRIPT`. */
export function partBlamed(blame: number, report: ChainReport | undefined): string | undefined {
  return blame === SCRIPT_BLAME ? SCRIPT : report?.patches[blame - 1]?.id;
}
