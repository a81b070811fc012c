import type { Frames, Hertz } from '../../sdk/index.js';
import { ByteFile } from './byte-file.js';
import { openTrack } from './formats.js';
import { resample } from './resampler.js';
import { readPadded, type SoundInfo } from './track.js';

export type { SoundInfo };

/** A sound file at the rate that was asked for, streamed from disk. */
export interface SoundFile {
  readonly channels: number;
  /** At the rate that was asked for; at least 1. */
  readonly frames: Frames;
  readonly fileRate: Hertz;
  /**
   * Fills `out` with finite samples of a channel (from 0), and zeros past the end. They do not
   * depend on the order or size of reads. A failing disk or a damaged stretch rejects with a
   * `UserError`, and other stretches can still be read.
   */
  read(channel: number, position: Frames, out: Float32Array): Promise<void>;
  close(): Promise<void>;
}

export interface SoundFileOptions {
  /** The caller will play frame 0 after the last, so resampling must leave no seam there. */
  readonly loop?: boolean;
}

/** Opens a WAV, RF64, AIFF or FLAC file, or throws a `UserError` that calls it `label`. */
export async function openSoundFile(
  path: string,
  label: string,
  sampleRate: Hertz,
  { loop = false }: SoundFileOptions = {},
): Promise<SoundFile> {
  const file = await ByteFile.open(path, label);
  try {
    const stored = await openTrack(file);
    const track = stored.sampleRate === sampleRate ? stored : resample(stored, sampleRate, loop);
    return {
      channels: track.channels,
      frames: track.frames,
      fileRate: stored.sampleRate,
      async read(channel, position, out) {
        if (!(channel >= 0 && channel < track.channels)) {
          throw new RangeError(`${label} has no channel ${channel + 1}`);
        }
        await readPadded(track, channel, Math.floor(position), out, false);
      },
      close: () => file.close(),
    };
  } catch (error) {
    await file.close();
    throw error;
  }
}

/** What a file holds, at its own rate. Nothing is decoded. */
export async function probeSoundFile(path: string, label: string): Promise<SoundInfo> {
  const file = await ByteFile.open(path, label);
  try {
    const { channels, frames, sampleRate } = await openTrack(file);
    return { channels, frames, sampleRate };
  } finally {
    await file.close();
  }
}
