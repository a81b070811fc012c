import type { ShowConfig } from '../show/model.js';
import type { ShowClock } from '../control/clock.js';
import type { CommandSender } from '../control/command-sender.js';
import type { ControlStore } from '../control/store.js';
import type { EngineFormat } from '../engine/time.js';
import type { Engine } from '../runtime/protocol.js';
import type { Fault, HostMode } from '../sdk/index.js';
import type { HostHooks } from '../kernel/hooks.js';
import type { Log } from '../io/log.js';
import type { LoadedPlugin, PluginRegistry } from '../kernel/registry.js';

/** What the parts of a host share. */
export interface Services {
  readonly mode: HostMode;
  readonly headphones: boolean;
  /** Replaced on a reload. */
  show: ShowConfig;
  readonly format: EngineFormat;
  readonly clock: ShowClock;
  readonly engine: Engine;
  readonly sender: CommandSender;
  readonly store: ControlStore;
  readonly registry: PluginRegistry;
  readonly hooks: HostHooks;
  readonly log: Log;
  /** `patch =` lines that crashed the engine, and are kept out until a reload. */
  readonly keptOut: Set<string>;
  /** Lets a plugin tap the hooks, once. */
  attach(plugin: LoadedPlugin): Promise<void>;
  reportFault(fault: Omit<Fault, 'time'>): void;
}
