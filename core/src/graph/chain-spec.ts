import type { PluginPackage } from '../kernel/discovery.js';
import type {
  Frames,
  Hertz,
  Layout,
  Milliseconds,
  ModulationOutput,
  Modulator,
  Polar,
  Problem,
  SoundInfo,
  SoundLoop,
  SourceInfo,
  StageInfo,
} from '../sdk/index.js';
import type { MixConfig, PatchConfig, RigConfig, SourceConfig } from '../show/model.js';
import type { FileScope } from '../show/show-files.js';

// A chain is one build of a project's graph, on a thread of its own. These cross threads.

/** Stands for project.js where a node's id is expected. */
export const SCRIPT = 'script';

/** What every audio thread of a show is built for. */
export interface EngineFormat {
  readonly sampleRate: Hertz;
  readonly smoothing: Milliseconds;
  /** System inputs and outputs. */
  readonly inputs: number;
  readonly outputs: number;
}

/** Packages that decode sound, and the revision of their code. */
export interface Decoders {
  readonly packages: readonly PluginPackage[];
  readonly revision: number;
}

/** A patch line, and where its code is. */
export interface PatchSpec {
  readonly patch: PatchConfig;
  readonly plugin: PluginPackage;
  readonly kind?: 'gain' | 'signal';
  /** Messages that came at run time, to follow the line's own. */
  readonly sent?: PatchConfig['messages'];
  /** It runs native code, which can crash the whole engine. */
  readonly configOnly?: boolean;
  /** Some of its words came over the network, so it may only open the show's files and `trusted`. */
  readonly confined?: boolean;
  readonly trusted?: readonly string[];
  /** Set if it reads sound files. */
  readonly decoders?: Decoders;
}

/** The patch that a plugin offers for a duty. */
export interface DutyPatch {
  readonly name: string;
  readonly plugin: PluginPackage;
}

/** What of a file is streamed to its player. */
export interface StreamSpec extends Pick<SoundInfo, 'speakers' | 'bFormat'> {
  /** The show's rate, or the file's own where the player resamples it. `frames` is at this rate. */
  readonly sampleRate: Hertz;
  readonly frames: Frames;
  /** From 0. */
  readonly firstChannel: number;
  readonly channels: number;
  /** Its first frame may follow its last, so resampling must leave no seam there. */
  readonly wraps: boolean;
  /** The file's own. */
  readonly loop?: SoundLoop;
}

export interface SourceSpec extends SourceConfig {
  readonly stream?: StreamSpec;
  /** A file's length at the show's rate. */
  readonly frames?: Frames;
  /** The package that decodes it. */
  readonly decodedBy?: Decoders;
}

export interface ChainSpec {
  readonly base: string;
  readonly format: EngineFormat;
  readonly scope: FileScope;
  readonly rig: RigConfig;
  readonly layout?: Layout;
  /** By node id. */
  readonly patches: Readonly<Partial<Record<string, PatchSpec>>>;
  readonly tuning: Readonly<Record<'crossover' | 'alignment', DutyPatch>>;
  /** For each aux. */
  readonly strip: DutyPatch;
  readonly sources: readonly SourceSpec[];
  /** Seats for sources that join, after those of the script. An empty one is undefined. */
  readonly seats: readonly (SourceSpec | undefined)[];
  readonly mixes: readonly MixConfig[];
  readonly script?: string;
}

export interface PatchReport extends Omit<StageInfo, 'stage'> {
  readonly id: string;
  /** Its parameters as the `msg =` lines left them. */
  readonly values: Readonly<Record<string, number | Modulator>>;
  readonly modulationOutputs: readonly ModulationOutput[];
  readonly latency: Frames;
}

/** What a build turned out to be. Channels are system outputs from 1, or 0 for none. */
export interface ChainReport {
  /** In the order that they were built, by which the engine numbers them. */
  readonly patches: readonly PatchReport[];
  /** The ids of its patches, in the order that they run. */
  readonly order: readonly string[];
  /** Those of the files and the script, then one for each seat. */
  readonly sources: readonly SourceInfo[];
  readonly outChannels: readonly number[];
  readonly pannerChannels: readonly number[];
  readonly auxChannels: readonly number[];
  readonly auxOutputs: number;
  readonly latency: Frames;
  /** The speakers at the end of the panner path. */
  readonly layout?: Layout;
  /** A source's distance of 1, in metres. */
  readonly radius: number;
  readonly home?: Polar;
  /** The addresses that its script listens to; undefined without one. */
  readonly scriptAddresses?: readonly string[];
  /** The full paths of the files that its patches and its script asked for. */
  readonly files: readonly string[];
  readonly warnings: readonly Problem[];
}

/** `spec` is undefined for a script's source, which is panned, and for an empty seat. */
export function describeSource(
  index: number,
  name: string,
  spec: SourceSpec | undefined,
): SourceInfo {
  const panned = spec?.to.some(({ bus }) => bus === 'panner') ?? true;
  const loop = spec?.sound.kind === 'file' && spec.sound.loop;
  const kind = spec?.sound.kind ?? 'script';
  return { number: index + 1, name, kind, panned, loop, ...(spec?.broken && { broken: true }) };
}

export function describeSeat(index: number, spec: SourceSpec | undefined): SourceInfo {
  return spec
    ? { ...describeSource(index, spec.name, spec), joined: true }
    : { number: index + 1, name: String(index + 1), kind: 'signal', panned: false, vacant: true };
}

/** A spec for each of the report's sources that has one. */
export function sourceSpecs(
  { sources, seats }: ChainSpec,
  count: number,
): (SourceSpec | undefined)[] {
  const scripted = new Array<undefined>(count - sources.length - seats.length).fill(undefined);
  return [...sources, ...scripted, ...seats];
}
