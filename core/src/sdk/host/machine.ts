import type { DeviceList } from '../command.js';

/** The sound devices, and the settings that the engine and the ports are built on. */
export interface Machine {
  /** Asks every driver, each in a process of its own. It may take seconds. */
  devices(): Promise<DeviceList>;
  /** The keys of the show's config, such as `Outputs`, whose change waits for the next start. */
  readonly pending: readonly string[];
  /**
   * Fades out, stops the host and its plugins, and starts afresh from the files, in this process.
   * It resolves as the fade begins. If the config or the device will not do, it rejects with a
   * `UserError` and the show plays on. Only `periphon run` can restart.
   */
  restart(): Promise<void>;
}
