import type { Atom } from '../atoms.js';
import type { ModulationOutput } from '../block.js';
import type { Vector } from '../geometry/coordinates.js';
import type { Layout } from '../geometry/layout.js';
import type { StageName } from '../modulators.js';
import type { FilterBand } from '../panel.js';
import type { Drawing } from '../panner.js';
import type { Parameters } from '../parameters.js';
import type { MessageDeclaration } from '../patch.js';
import type { Duty } from '../plugin.js';
import type { Frames } from '../units.js';
import type { ShowFiles } from './files.js';
import type { Message } from './messages.js';
import type { Player, SourceFacts } from './player.js';

/** A patch that is installed. */
export interface PatchInfo {
  readonly name: string;
  readonly package: string;
  readonly version: string;
  readonly kind: 'gain' | 'signal';
  readonly role: 'panner' | 'transform' | 'either';
  readonly description?: string;
  readonly usage?: string;
  readonly parameters: Parameters;
  readonly messages?: Readonly<Record<string, MessageDeclaration>>;
  /** Only a config may name it, so `swapPanner` refuses it. */
  readonly configOnly?: boolean;
  readonly sidechain?: boolean;
  readonly bands?: readonly FilterBand[];
  readonly panel?: string;
  /** Set by `patches()` where the host has it do one. */
  readonly duty?: Duty;
}

/** A patch at work in a project. */
export interface StageInfo extends PatchInfo {
  readonly stage: StageName;
  readonly args: readonly Atom[];
  readonly inputs: number;
  /** Channels, a layout's gaps and subwoofers included. */
  readonly outputs: number;
  readonly layout?: Layout;
  readonly drawing?: Drawing;
}

/** An insert at work. */
export interface InsertInfo extends PatchInfo {
  /** The same for as long as it stays in the project, wherever it moves. */
  readonly id: string;
  /** Its points lie below this, as in `source/2/insert/1`. */
  readonly path: string;
  /** The name that the show gave it. */
  readonly label?: string;
  readonly args: readonly Atom[];
  readonly latency: Frames;
  /** Its read-only points. */
  readonly meters?: readonly ModulationOutput[];
}

/** A source's keys, as project.yaml spells them. */
export interface SourceDescription {
  readonly name: string;
  readonly [key: string]: unknown;
}

export interface JoinOptions {
  /** Its keys come from the show's own files, not the network, so its file may lie anywhere. */
  readonly trusted?: boolean;
}

export interface SourceInfo {
  /** From 1. */
  readonly number: number;
  readonly name: string;
  readonly kind: 'input' | 'file' | 'signal' | 'script';
  readonly panned: boolean;
  /** Set for a file that loops. */
  readonly loop?: boolean;
  /** Set for one that joined as the project played. */
  readonly joined?: boolean;
  /** Set where a source has left, so that those after it keep their numbers. It is silent. */
  readonly vacant?: boolean;
  /** Set for one that is silent until it is mended. Meanwhile it may lack some of its points. */
  readonly broken?: boolean;
}

/**
 * A snapshot; ask again after a change. The lists are empty until the project has loaded. When only
 * a source has joined or left, with no build, `stages` is the same array as before.
 */
export interface ProjectInfo {
  readonly base: string;
  readonly name: string;
  readonly autoload: boolean;
  /** `restarting`: a fault has silenced it, and it is waiting for its next try. */
  readonly state: 'unloaded' | 'loading' | 'loaded' | 'restarting';
  /** Where its project.yaml is, or would be. */
  readonly folder: string;
  readonly files: ShowFiles;
  readonly sources: readonly SourceInfo[];
  readonly stages: readonly StageInfo[];
  readonly inserts: readonly InsertInfo[];
  /** The names of its mixes. */
  readonly mixes: readonly string[];
  /** How late its processors make every path. */
  readonly latency: Frames;
  /** Its speakers. */
  readonly layout?: Layout;
  /** The metres that a distance of 1 stands for. */
  readonly radius: number;
  /** The system output of each channel of the panner path: speaker channel `c` is `[c - 1]`. */
  readonly pannerChannels: readonly number[];
  /** The same for the aux path, after any transform. */
  readonly auxChannels: readonly number[];
  readonly auxOutputs: number;
}

/**
 * A change is built off the audio path and crossfaded in. If it fails, the promise rejects with a
 * `UserError` and the old sound plays on. A render waits for it.
 */
export interface Projects {
  list(): readonly ProjectInfo[];
  get(base: string): ProjectInfo | undefined;
  /** The project that protocols without project addresses speak to. */
  readonly control: ProjectInfo | undefined;
  /** Where the engine has each source, however it was moved. Live, it lags by up to 50 ms. */
  positions(base: string): readonly Vector[];
  /** Runs `action` now, or once the project has finished loading. */
  whenLoaded(base: string, action: () => void): void;
  /**
   * The same for a message, by any path at or below a project's base; for another it acts at once.
   * What it returns rejects if `action` throws after waiting.
   */
  afterLoad(path: string, action: () => void, message?: Message): void | Promise<void>;
  /** As `get`, but the slash may be left out, and a `UserError` names the projects that there are. */
  require(base: string): ProjectInfo;
  /** These two act on `autoload` projects as well. */
  load(base: string): Promise<void>;
  unload(base: string): Promise<void>;
  /** `patch` is a `patch =` line. Speakers and positions are kept. */
  swapPanner(base: string, patch: readonly Atom[]): Promise<void>;
  useConfig(base: string, file: string): Promise<void>;
  /**
   * Adds a source that no file declares. One that goes to the panner, and has no inserts and at
   * most two channels, joins with no build, if there is room for it. It stays through builds and
   * `--resume`. Once this resolves, a file with `autoplay: false` can be started with no wait.
   */
  addSource(base: string, source: SourceDescription, options?: JoinOptions): Promise<SourceInfo>;
  /** Checks a file source as `addSource` would, and takes no seat. The project need not be loaded. */
  inspectSource(
    base: string,
    source: SourceDescription,
    options?: JoinOptions,
  ): Promise<SourceFacts>;
  /** For a file source, by its name or number. */
  player(base: string, source: string | number): Player | undefined;
  /** For a source that joined. It fades out, and its inserts ring out. */
  removeSource(base: string, name: string): Promise<void>;
  /** Makes room ahead of time for this many sources to have joined at once. */
  reserveSources(base: string, count: number): Promise<void>;
  /** What a `layout =` line would give: a preset, or a file of any format, named from the show folder. */
  readLayout(name: string): Promise<Layout>;
  /** Rereads the show's configs. */
  reload(): Promise<void>;
  /** Imports every plugin, to describe what is installed. */
  patches(): Promise<readonly PatchInfo[]>;
}
