import type { DeviceInfo } from './driver.js';
import type { Problem } from './errors.js';
import type { LogEntry } from './host/logger.js';
import type { HostStatus } from './host/status.js';
import type { Seconds } from './units.js';

/**
 * Gets the words after its name, and returns the exit code. A `UserError` is printed. The host
 * always gives `tools`; another caller need not.
 */
export type Command = (argv: readonly string[], tools?: CommandTools) => Promise<number>;

/** What the host does for a command. None of it prints or sounds. */
export interface CommandTools {
  /** The devices of every driver that a show in this folder would have, and why a driver failed. */
  listDevices(folder: string): Promise<DeviceList>;
  /** Reads a show's configs. There is no `show` if the log holds an error. */
  openShow(path: string): Promise<{ readonly show?: ShowProbe; readonly log: readonly LogEntry[] }>;
}

export interface DeviceList {
  /** Each under the name that `--device` takes. */
  readonly devices: readonly DeviceInfo[];
  readonly problems: readonly Problem[];
}

/** Tries the parts of `periphon run` one at a time. Each gives what the host would have logged. */
export interface ShowProbe {
  readonly folder: string;
  /** The config's `Device`. */
  readonly deviceName?: string;
  /** Finds the device as `run` would, and does not open it. `name` stands for `--device`. */
  findDevice(
    name?: string,
  ): Promise<{ readonly device?: DeviceInfo; readonly log: readonly LogEntry[] }>;
  /** Starts the plugins with their ports and no project, then stops them. */
  openPorts(portOffset?: number): Promise<readonly LogEntry[]>;
  /** Plays the `autoload` projects, or else the first, on the timer and with no network. */
  rehearse(duration: Seconds): Promise<Rehearsal>;
}

export interface Rehearsal {
  /** One a second or so, from the first sound to the end. None if the show did not start. */
  readonly readings: readonly HostStatus[];
  readonly log: readonly LogEntry[];
}
