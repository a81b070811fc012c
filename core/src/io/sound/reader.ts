import type { Frames, Hertz, Problem, SoundInfo } from '../../sdk/index.js';
import type { PluginSet } from '../plugin-set.js';
import { ByteFile } from './byte-file.js';
import { soundInfo } from './decoded-track.js';
import { openTrack } from './decoders.js';
import { displacementWatch } from './displacement.js';
import { resample } from './resampler.js';
import { readPadded } from './track.js';

/** A sound file at the rate that was asked for, streamed from disk. */
export interface SoundFile {
  readonly channels: number;
  /** At the rate that was asked for; at least 1. */
  readonly frames: Frames;
  readonly fileRate: Hertz;
  /** What its header says, as plain data. Its frames and loops are at the file's own rate. */
  readonly info: SoundInfo;
  /** Plain data, with which another thread can open the file and import only its decoder. */
  readonly decodedBy: PluginSet;
  /**
   * Fills `out` with finite samples of a channel (from 0), and zeros past the end. They do not
   * depend on the order or size of reads. A failing disk or a damaged stretch rejects with a
   * `UserError`, and other stretches can still be read.
   */
  read(channel: number, position: Frames, out: Float32Array): Promise<void>;
  close(): Promise<void>;
}

export interface SoundFileOptions {
  /** Where to look for its decoder. */
  readonly plugins: PluginSet;
  /** The caller will play frame 0 after the last, so resampling must leave no seam there. */
  readonly loop?: boolean;
  /** Told once if the file is removed, or another takes its name, while it is being read. */
  readonly onDisplaced?: (problem: Problem) => void;
}

/** Opens a sound file, or throws a `UserError` that calls it `label`. */
export async function openSoundFile(
  path: string,
  label: string,
  sampleRate: Hertz,
  { plugins, loop = false, onDisplaced }: SoundFileOptions,
): Promise<SoundFile> {
  const file = await ByteFile.open(path, label);
  try {
    const { track: stored, decodedBy, close } = await openTrack(file, plugins);
    const track = stored.sampleRate === sampleRate ? stored : resample(stored, sampleRate, loop);
    const lookForDisplacement = onDisplaced && displacementWatch(file, onDisplaced);
    return {
      channels: track.channels,
      frames: track.frames,
      fileRate: stored.sampleRate,
      info: soundInfo(stored),
      decodedBy,
      async read(channel, position, out) {
        if (!(channel >= 0 && channel < track.channels)) {
          throw new RangeError(`${label} has no channel ${channel + 1}`);
        }
        lookForDisplacement?.();
        await readPadded(track, channel, Math.floor(position), out, false);
      },
      close: () => close().then(() => file.close()),
    };
  } catch (error) {
    await file.close();
    throw error;
  }
}
