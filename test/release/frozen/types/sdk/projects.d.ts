import type { Atom } from './atoms.js';
import type { Vector } from './coordinates.js';
import type { ShowFiles } from './files.js';
import type { Layout } from './layout.js';
import type { StageName } from './modulators.js';
import type { Drawing } from './panner.js';
import type { Parameters } from './parameters.js';
import type { MessageDeclaration } from './patch.js';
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
export interface SourceInfo {
    /** From 1. */
    readonly number: number;
    readonly name: string;
    readonly kind: 'input' | 'file' | 'signal' | 'script';
    readonly panned: boolean;
    /** Set for a file that loops. */
    readonly loop?: boolean;
}
/** A snapshot; ask again after a change. The lists are empty until the project has loaded. */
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
    /** Its speakers. */
    readonly layout?: Layout;
    /** The system output of each channel of the panner path: speaker channel `c` is `[c - 1]`. */
    readonly pannerChannels: readonly number[];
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
    /** These two act on `autoload` projects as well. */
    load(base: string): Promise<void>;
    unload(base: string): Promise<void>;
    /** `patch` is a `patch =` line. Speakers and positions are kept. */
    swapPanner(base: string, patch: readonly Atom[]): Promise<void>;
    useConfig(base: string, file: string): Promise<void>;
    /** Rereads the show's configs. */
    reload(): Promise<void>;
    /** Imports every plugin, to describe what is installed. */
    patches(): Promise<readonly PatchInfo[]>;
}
