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
  Problem,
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
  /** Where the inputs come from, if not from `device`. */
  readonly inputDevice?: string;
  /** A multiple of 64. If unset, the device decides. */
  readonly bufferSize?: Frames;
  readonly latency: LatencySetting;
  /** How many buffers wait for the device. If unset, `latency` and the device decide. */
  readonly deviceQueue?: number;
  /** How many buffers the projects render ahead. Likewise. */
  readonly renderAhead?: number;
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

export interface ParameterConfig {
  readonly id: string;
  readonly value: Atom | boolean | Modulator;
  readonly origin: Origin;
}

/** What an insert listens to: a source after its inserts and before its level, or a mix. */
export interface Sidechain {
  readonly kind: 'source' | 'mix';
  readonly name: string;
  readonly origin: Origin;
}

export interface InsertConfig {
  readonly name?: string;
  readonly patch: PatchConfig;
  readonly parameters: readonly ParameterConfig[];
  readonly bypass: boolean;
  readonly sidechain?: Sidechain;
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
  readonly inserts: readonly InsertConfig[];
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
  /** Which subwoofers get a speaker's bass. Left out, it is all of them. */
  readonly bass?: Located<'all' | 'nearest'>;
}

/** What a rig offers its sources. Where a fault hides a count, it is the most there can be. */
export interface Buses {
  readonly out: number;
  readonly aux: number;
  readonly panner: boolean;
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
      readonly format?: 'ambix' | 'fuma';
    };

/** How a file is played. Each is a control point too. Times count from the start of the file. */
export interface PlaySettings {
  readonly start?: Seconds;
  readonly end?: Seconds;
  readonly rate?: number;
  /** How many laps in all, or true for no end. */
  readonly loop?: number | true;
  readonly loopStart?: Seconds;
  readonly loopEnd?: Seconds;
  /** The time code at which it begins. It is a plugin that has it follow. */
  readonly chase?: string;
}

export type Destination =
  | { readonly bus: 'panner' | 'speakers' }
  | { readonly bus: 'out' | 'aux'; readonly channel: number }
  | { readonly bus: 'mix'; readonly name: string };

export interface SendConfig {
  readonly mix: string;
  readonly level: Decibels | Modulator;
  /** It is taken before the source's level. */
  readonly pre: boolean;
  /** What is added for each doubling of the source's distance beyond 1 m. */
  readonly distance?: Decibels | Modulator;
  readonly origin: Origin;
}

/** What a source has in common with a mix, which has no more. */
export interface MixConfig {
  /** Unique among its kind in the project. A source's is its number by default. */
  readonly name: string;
  readonly origin: Origin;
  readonly inserts: readonly InsertConfig[];
  readonly mute: boolean;
  readonly to: readonly Destination[];
  /** Only what was written; polar and Cartesian keys are never mixed. */
  readonly values: {
    readonly gain?: Decibels | Modulator;
    readonly spread?: Value;
    readonly vertical_spread?: Value;
    readonly facing?: Degrees | Modulator;
    readonly azimuth?: Degrees | Modulator;
    readonly elevation?: Degrees | Modulator;
    readonly distance?: Value;
    readonly x?: Value;
    readonly y?: Value;
    readonly z?: Value;
  };
}

export interface SourceConfig extends MixConfig {
  readonly sound: SourceSound;
  readonly autoplay: boolean;
  /** These two are for a file. */
  readonly play?: PlaySettings;
  readonly width?: Value;
  readonly sends: readonly SendConfig[];
  /** It takes the place of the project's panner for this source. */
  readonly panner?: PatchConfig;
  /** Its own values for its panner's parameters. */
  readonly parameters: readonly ParameterConfig[];
  readonly coord?: readonly Atom[] | Modulator;
  /** Set on the silent stand-in for a faulty source. A `bare` one has only its name. */
  readonly broken?: { readonly problems: readonly Problem[]; readonly bare: boolean };
}

/** Everything that is read from disk for one project. */
export interface ProjectConfig {
  readonly entry: ProjectEntry;
  /** Where project.yaml is, or would be. */
  readonly folder: string;
  readonly rig: RigConfig;
  readonly buses: Buses;
  /** With neither project.yaml nor project.js, one for each system input. */
  readonly sources: readonly SourceConfig[];
  readonly mixes: readonly MixConfig[];
  readonly parameters: readonly (ParameterConfig & { readonly stage: StageName })[];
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

export const LATENCY_SETTINGS = ['low', 'normal', 'safe', 'safest'] as const;
export type LatencySetting = (typeof LATENCY_SETTINGS)[number];
