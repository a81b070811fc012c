import type { ProjectInfo, StageInfo } from './projects.js';
import type { StandingProblem } from './standing-problems.js';
import type { Frames, Hertz, Milliseconds, Seconds } from '../units.js';

export interface Fault {
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly kind: 'threw' | 'not-finite' | 'stuck' | 'crashed' | 'engine' | 'device' | 'disk';
  readonly message: string;
  /** The project's base address. */
  readonly project?: string;
  readonly patch?: string;
  readonly package?: string;
}

export interface ProjectStatus {
  readonly base: string;
  readonly name: string;
  readonly state: ProjectInfo['state'];
  readonly muted: boolean;
  readonly sources: number;
  readonly patches: readonly Pick<StageInfo, 'stage' | 'name' | 'args' | 'package' | 'version'>[];
  /** The share of real time that its thread spends rendering. */
  readonly load: number;
  /** Buffers that it delivered too late. */
  readonly underruns: number;
}

/** A line that a plugin adds to the status. */
export interface StatusLine {
  readonly label: string;
  readonly text: string;
}

/** Plain data, fit for JSON. */
export interface HostStatus {
  readonly version: string;
  readonly show: string;
  readonly pid: number;
  readonly enginePid?: number;
  readonly uptime: Seconds;
  readonly device: {
    /** `none` for the timer clock. */
    readonly name: string;
    readonly state: 'starting' | 'running' | 'waiting';
    readonly sampleRate: Hertz;
    readonly bufferSize: Frames;
  };
  /** From a message until it is heard: the host's buffers, and all that the driver knows of. */
  readonly latency: Milliseconds;
  /** Likewise from an input to an output, leaving out what a project's inserts add. Undefined with no inputs. */
  readonly inputLatency?: Milliseconds;
  /** The busiest audio thread's share of real time. */
  readonly load: number;
  /** Buffers that reached the device late, that a project missed, and blocks the disk missed. */
  readonly underruns: { readonly device: number; readonly projects: number; readonly disk: number };
  /** The time that a project takes over one block, in microseconds. */
  readonly blockTime: { readonly median: number; readonly p999: number; readonly worst: number };
  /** Resident bytes. */
  readonly memory: { readonly host: number; readonly engine: number };
  readonly messages: { readonly received: number; readonly dropped: number };
  /** The file that the outputs are being written to. */
  readonly recording?: string;
  readonly projects: readonly ProjectStatus[];
  readonly plugins: readonly { readonly package: string; readonly version: string }[];
  /** The latest, oldest first. */
  readonly faults: readonly Fault[];
  /** What is broken now. */
  readonly problems: readonly StandingProblem[];
  /** What plugins have to say. */
  readonly lines?: readonly StatusLine[];
}
