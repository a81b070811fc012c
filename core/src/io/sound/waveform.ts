import type { Waveform, WaveformRange } from '../../sdk/index.js';
import type { PluginSet } from '../plugin-set.js';
import { openSoundFile, type SoundFile } from './reader.js';

const CHUNK = 8192;
const USUAL_RATE = 48000;

/** Resampling would take longer than all the rest. */
async function openAtOwnRate(file: string, label: string, plugins: PluginSet): Promise<SoundFile> {
  const sound = await openSoundFile(file, label, USUAL_RATE, { plugins });
  if (sound.fileRate === USUAL_RATE) return sound;
  await sound.close();
  return openSoundFile(file, label, sound.fileRate, { plugins });
}

export async function readWaveform(
  file: string,
  label: string,
  { from = 0, to, columns }: WaveformRange,
  plugins: PluginSet,
): Promise<Waveform> {
  const sound = await openAtOwnRate(file, label, plugins);
  try {
    const { channels, frames, fileRate } = sound;
    const first = Math.round(from * fileRate);
    const span = (to === undefined ? frames : Math.round(to * fileRate)) - first;
    const last = Math.min(frames, first + span);
    const peaks = new Float32Array(columns);
    const chunk = new Float32Array(CHUNK);
    const perFrame = columns / span;
    for (let at = first; at < last; at += CHUNK) {
      const length = Math.min(CHUNK, last - at);
      for (let channel = 0; channel < channels; channel++) {
        await sound.read(channel, at, chunk).catch(() => chunk.fill(0));
        for (let i = 0; i < length; i++) {
          const column = Math.floor((at - first + i) * perFrame);
          const size = Math.abs(chunk[i]);
          if (size > peaks[column]) peaks[column] = size;
        }
      }
    }
    return { duration: frames / fileRate, channels, peaks };
  } finally {
    await sound.close();
  }
}
