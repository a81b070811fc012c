import type { Seconds } from '../units.js';

export interface WaveformRange {
  /** By default the whole file. */
  readonly from?: Seconds;
  readonly to?: Seconds;
  /** From 1 to 16384. */
  readonly columns: number;
}

export interface Waveform {
  /** Of the whole file. */
  readonly duration: Seconds;
  readonly channels: number;
  /** The largest magnitude of any channel in each column. A stretch that is damaged is 0. */
  readonly peaks: Float32Array;
}

/** Pictures of sound files, worked out on a thread that gives way to all others. */
export interface Waveforms {
  /** `file` is a full path, as `files.resolve` gives. The latest are remembered until their file changes. */
  read(file: string, range: WaveformRange): Promise<Waveform>;
}
