import type { PatchConfig, RigConfig, SourceConfig } from '../show/model.js';
import type { FileScope } from '../show/show-files.js';
import type { PluginPackage } from '../kernel/discovery.js';
import type { Frames, Layout, ModulationOutput, Modulator, Polar, Problem } from '../sdk/index.js';
import type { SourceInfo, StageInfo, StageName } from '../sdk/index.js';
import type { EngineFormat } from '../engine/time.js';

// A chain is one build of a project: its sources, patches and routing. These cross threads.

export interface StageSpec {
  readonly patch: PatchConfig;
  readonly plugin: PluginPackage;
  /** It runs native code, which can crash the whole engine. */
  readonly configOnly: boolean;
  /** Some of its words came over the network, so it may only open the show's files and `trusted`. */
  readonly confined: boolean;
  readonly trusted: readonly string[];
}

export interface SourceSpec extends SourceConfig {
  /** A file's length at the show's rate. */
  readonly frames?: Frames;
  /** The package that decodes it. */
  readonly decodedBy?: { readonly packages: readonly PluginPackage[]; readonly revision: number };
}

export interface ChainSpec {
  readonly base: string;
  readonly format: EngineFormat;
  readonly scope: FileScope;
  readonly rig: RigConfig;
  readonly layout?: Layout;
  readonly stages: Readonly<Partial<Record<StageName, StageSpec>>>;
  readonly sources: readonly SourceSpec[];
  readonly script?: string;
}

export interface StageReport extends StageInfo {
  /** Its parameters as the `msg =` lines left them. */
  readonly values: Readonly<Record<string, number | Modulator>>;
  readonly modulationOutputs: readonly ModulationOutput[];
}

/** What a build turned out to be. Channels are system outputs from 1, or 0 for none. */
export interface ChainReport {
  readonly stages: readonly StageReport[];
  readonly sources: readonly SourceInfo[];
  readonly outChannels: readonly number[];
  readonly pannerChannels: readonly number[];
  readonly auxChannels: readonly number[];
  readonly auxOutputs: number;
  /** The speakers at the end of the panner path. */
  readonly layout?: Layout;
  readonly home?: Polar;
  /** The addresses that its script listens to; undefined without one. */
  readonly scriptAddresses?: readonly string[];
  readonly warnings: readonly Problem[];
}
