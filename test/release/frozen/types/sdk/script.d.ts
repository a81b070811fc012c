import type { Atom } from './atoms.js';
import type { ShowFiles } from './files.js';
import type { Logger } from './logger.js';
import type { Decibels, Degrees, Frames, Hertz, Seconds } from './units.js';
/** A panned source whose sound and movement come from the script. */
export interface ScriptSource {
    /** This block's samples, zeroed before `process`. */
    readonly signal: Float32Array;
    aed(azimuth: Degrees, elevation?: Degrees, distance?: number): void;
    xyz(x: number, y: number, z?: number): void;
    /** A raw list for the panner's coordinate port. */
    coord(...list: Atom[]): void;
    spread(amount: number): void;
    gain(level: Decibels): void;
}
/** What a project.js is given. Ask for buffers and sources while setting up, and keep them. */
export interface ScriptContext {
    readonly sampleRate: Hertz;
    readonly log: Logger;
    readonly files: ShowFiles;
    /** A system input's samples. Channels count from 1. */
    input(channel: number): Float32Array;
    /** Samples for a project output or an aux output, zeroed before `process`. */
    out(channel: number): Float32Array;
    aux(channel: number): Float32Array;
    /** A new panned source; or the source of that name in project.yaml, with its sound in `signal`. */
    panner(name?: string): ScriptSource;
    /** Takes the project's messages at an address below its base, such as `/bell`. */
    on(address: string, handler: (...args: Atom[]) => void): void;
    /** Sends a message to an address below the project's base. */
    send(address: string, ...args: Atom[]): void;
}
export interface ScriptBlock {
    readonly frames: Frames;
    /** The block's first frame, since the project loaded. It runs on through swaps and restarts. */
    readonly frame: Frames;
    readonly time: Seconds;
}
export interface ScriptInstance {
    /** Called on the audio path, once a block. Never allocate or wait. */
    process?(block: ScriptBlock): void;
}
/** The default export of a project.js. It runs again whenever the project is rebuilt. */
export type ProjectScript = (project: ScriptContext) => ScriptInstance | undefined | Promise<ScriptInstance | undefined>;
