import type {
  Atom,
  Decibels,
  Degrees,
  Frames,
  Hertz,
  Located,
  Milliseconds,
  Modulator,
  Origin,
  Seconds,
  Setting,
  StageName,
} from '../sdk/index.js';

// The validated model. Text and YAML both load into it. It is plain data, so it can cross threads.

/** A line of the `Projects` section. */
export interface ProjectEntry {
  readonly base: string;
  readonly name: string;
  /** The config file, if the line names one. */
  readonly config?: string;
  readonly autoload: boolean;
  readonly mute: boolean;
  readonly origin: Origin;
}

/** A section that a plugin reads. */
export interface PluginSection {
  readonly name: string;
  readonly settings: readonly Setting[];
  readonly origin: Origin;
}

export interface NetworkConfig {
  readonly bind: string;
  /** Addresses and CIDR ranges. Empty lets in everyone who can reach `bind`. */
  readonly allow: readonly string[];
  /** The `Ports` section: a number, or `off`. */
  readonly ports: readonly Setting[];
}

/** am_config.txt or periphon.yaml. */
export interface ShowConfig {
  /** Full paths. */
  readonly folder: string;
  readonly file: string;
  /** The hardware channel of each system input and output, from 1, ascending. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  readonly maxActiveProjects: number;
  readonly masterLevel: Decibels;
  readonly limiterLevel: Decibels;
  readonly sampleRate: Hertz;
  /** How long a jump in level or position takes. */
  readonly smoothing: Milliseconds;
  /** How long a rebuilt project takes to replace the old one. */
  readonly crossfade: Milliseconds;
  readonly device?: string;
  /** A multiple of 64. */
  readonly bufferSize: Frames;
  /** How many buffers wait for the device. */
  readonly deviceQueue: number;
  /** How many buffers the projects render ahead. */
  readonly renderAhead: number;
  readonly network: NetworkConfig;
  readonly controlProject?: string;
  /** Full paths of plugin files and folders. */
  readonly plugins: readonly Located<string>[];
  /** The full path of the SOFA file for `--headphones`. */
  readonly hrtf?: string;
  readonly sections: readonly PluginSection[];
  readonly projects: readonly ProjectEntry[];
}

/** A `patch =` line and its `msg =` lines. */
export interface PatchConfig {
  readonly name: string;
  readonly args: readonly Atom[];
  readonly origin: Origin;
  readonly messages: readonly Located<readonly Atom[]>[];
}

export interface TransformConfig {
  readonly patch: PatchConfig;
  readonly numOutputs?: Located<number>;
}

/** The `Project` or `Aux` section, and the routing of the `Panner` section. */
export interface PathConfig {
  readonly origin: Origin;
  readonly numOutputs?: Located<number>;
  /** System outputs, from 1, in the order written. */
  readonly outputChannels?: Located<readonly number[]>;
  /** Present only when it is in use. */
  readonly transform?: TransformConfig;
}

export interface PannerConfig extends PathConfig {
  readonly patch: PatchConfig;
  /** A preset or a file. */
  readonly layout?: Located<string>;
  /** The patch that takes over when this one is faulty. */
  readonly fallback?: PatchConfig;
  /** Even out the speakers' distances. */
  readonly align: { readonly delay: boolean; readonly level: boolean };
  /** Send what lies below to the layout's subwoofers. */
  readonly crossover?: Located<Hertz>;
}

/** A project's config file. */
export interface RigConfig {
  /** The full path. */
  readonly file: string;
  readonly volume: Decibels;
  readonly project: PathConfig;
  readonly panner?: PannerConfig;
  readonly aux?: PathConfig;
}

export type Value = number | Modulator;

export type SourceSound =
  | { readonly kind: 'input'; readonly input: number }
  | { readonly kind: 'signal'; readonly signal: 'noise' | 'pink' | 'silence' | 'dc' | 'impulse' }
  | { readonly kind: 'signal'; readonly signal: 'sine'; readonly hz: Hertz }
  /** `path` is a full path; `channel` counts from 1. */
  | {
      readonly kind: 'file';
      readonly path: string;
      readonly channel?: number;
      readonly loop: boolean;
    };

export type Destination =
  { readonly bus: 'panner' } | { readonly bus: 'out' | 'aux'; readonly channel: number };

export interface SourceConfig {
  /** Unique in its project. By default, its number. */
  readonly name: string;
  readonly origin: Origin;
  readonly sound: SourceSound;
  readonly autoplay: boolean;
  readonly mute: boolean;
  readonly to: readonly Destination[];
  /** Only what was written; polar and Cartesian keys are never mixed. */
  readonly values: {
    readonly gain?: Decibels | Modulator;
    readonly spread?: Value;
    readonly azimuth?: Degrees | Modulator;
    readonly elevation?: Degrees | Modulator;
    readonly distance?: Value;
    readonly x?: Value;
    readonly y?: Value;
    readonly z?: Value;
  };
  readonly coord?: readonly Atom[] | Modulator;
}

export interface ParameterConfig {
  readonly stage: StageName;
  readonly id: string;
  readonly value: Atom | boolean | Modulator;
  readonly origin: Origin;
}

/** Everything that is read from disk for one project. */
export interface ProjectConfig {
  readonly entry: ProjectEntry;
  /** Where project.yaml is, or would be. */
  readonly folder: string;
  readonly rig: RigConfig;
  /** With neither project.yaml nor project.js, one for each system input. */
  readonly sources: readonly SourceConfig[];
  readonly parameters: readonly ParameterConfig[];
  /** The full path of project.js or project.ts. */
  readonly script?: string;
  /** The config and project.yaml, for `--watch`. */
  readonly files: readonly string[];
}

export interface ScoreLine {
  readonly time: Seconds;
  readonly address: string;
  readonly args: readonly Atom[];
  readonly origin: Origin;
}
