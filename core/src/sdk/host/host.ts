import type { Atom } from '../atoms.js';
import type { Milliseconds } from '../units.js';
import type { Clock } from './clock.js';
import type { Controls } from './controls.js';
import type { Documents } from './documents.js';
import type { Located } from '../errors.js';
import type { ShowFiles } from './files.js';
import type { LogEntry, Logger } from './logger.js';
import type { Machine } from './machine.js';
import type { Messages, Scores } from './messages.js';
import type { Midi } from './midi.js';
import type { Network } from './network.js';
import type { Projects } from './projects.js';
import type { Recordings } from './recordings.js';
import type { Service } from './services.js';
import type { Signals } from './signals.js';
import type { StandingProblems } from './standing-problems.js';
import type { HostStatus } from './status.js';
import type { Waveforms } from './waveforms.js';

/** `check` loads every project and plays nothing. Only `run` has a network. */
export type HostMode = 'run' | 'render' | 'check';

/** A `key = value` line of a plugin's section in the show's config. */
export interface Setting extends Located<readonly Atom[]> {
  /** In lower case. */
  readonly key: string;
}

export interface ShowInfo {
  readonly folder: string;
  readonly files: ShowFiles;
  /** The hardware channel of each system input and output. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** How long a jump in a level takes. */
  readonly smoothing: Milliseconds;
  /** The lines of a section that the plugin's manifest names, in order. */
  settings(section: string): readonly Setting[];
  /** Whether the config has that section, if only an empty one. */
  has(section: string): boolean;
}

/** What a plugin's `hooks` function works with. */
export interface Host {
  readonly mode: HostMode;
  readonly show: ShowInfo;
  readonly clock: Clock;
  readonly controls: Controls;
  readonly messages: Messages;
  readonly projects: Projects;
  readonly documents: Documents;
  readonly scores: Scores;
  readonly recordings: Recordings;
  readonly signals: Signals;
  readonly waveforms: Waveforms;
  readonly network: Network;
  readonly midi: Midi;
  readonly machine: Machine;
  readonly log: Logger;
  readonly problems: StandingProblems;
  /** The latest log entries, oldest first. */
  recentLog(): readonly LogEntry[];
  status(): HostStatus;
  /** A service that the plugin lists under `requires` or `provides`. */
  service<T>(service: Service<T>): T;
}
