import type { Frames } from '../units.js';

export interface RecordingOptions {
  /** A `.wav` file inside the show folder, counted from there. Missing folders are made. */
  readonly file: string;
  /** System inputs, from 1: one for each of the file's channels. */
  readonly inputs: readonly number[];
  /** Where the name is taken, use the first free of `name-2.wav`, `name-3.wav`... and do not refuse. */
  readonly numbered?: boolean;
}

export interface Recording {
  /** The file that it writes, counted from the show folder. */
  readonly file: string;
  /** The frame of the file's first sample. */
  readonly start: Frames;
  /** Resolves once the file is closed: after `stop`, with the show, or on a disk error, which is logged. */
  readonly ended: Promise<void>;
  /** Ends the file at `clock.now`, and returns `ended`. A render waits for it. */
  stop(): Promise<void>;
}

/**
 * Writes system inputs to float32 WAV files as they arrive, before their strips. A file can be read
 * whenever the host is killed, and keeps time with the show: what the disk or the device missed is
 * silence. `check` writes nothing.
 */
export interface Recordings {
  /** Starts at `clock.now`. It never replaces a file, and refuses with a `UserError`. */
  start(options: RecordingOptions): Recording;
}
