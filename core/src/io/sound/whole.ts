import { LIMITS, UserError, type Hertz, type Sound } from '../../sdk/index.js';
import type { PluginSet } from '../plugin-set.js';

/** All channels are read a stretch at a time, so that a compressed file is decoded only once. */
const STRETCH = 8192;

/** Reads a sound file into memory, or rejects with a `UserError` that calls it `label`. */
export async function readWholeSound(
  path: string,
  label: string,
  sampleRate: Hertz,
  plugins: PluginSet,
): Promise<Sound> {
  // Most chains read no sound, and each would pay for loading this.
  const { openSoundFile } = await import('./reader.js');
  const file = await openSoundFile(path, label, sampleRate, { plugins });
  try {
    const most = LIMITS.soundSamples / file.channels;
    if (file.frames > most) {
      throw new UserError(
        `${label} is too long to hold in memory: ${Math.ceil(file.frames / sampleRate)} s`,
        `A patch can read ${Math.floor(most / sampleRate)} s of a file with as many channels.`,
      );
    }
    const channels = Array.from({ length: file.channels }, () => new Float32Array(file.frames));
    for (let at = 0; at < file.frames; at += STRETCH)
      for (const [c, samples] of channels.entries())
        await file.read(c, at, samples.subarray(at, at + STRETCH));
    return { channels, fileRate: file.fileRate };
  } finally {
    await file.close();
  }
}
