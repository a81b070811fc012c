import { LIMITS, type Frames, type Hertz } from '../../sdk/index.js';
import type { ByteFile } from './byte-file.js';

export interface SoundInfo {
  readonly channels: number;
  readonly frames: Frames;
  readonly sampleRate: Hertz;
}

/** Finite samples that can be read by position. */
export interface Track extends SoundInfo {
  /** Fills `out` from `position`. The whole range must lie inside the track. */
  read(channel: number, position: Frames, out: Float32Array): Promise<void>;
}

const RATES = { min: 1000, max: 1_536_000 };

/** Refuses a header's figures before any buffer is sized by them. */
export function checkFormat(file: ByteFile, channels: number, sampleRate: Hertz): void {
  if (!(channels >= 1 && channels <= LIMITS.channels)) {
    throw file.unsupported(`a file of ${channels} channels (1 to ${LIMITS.channels} will do)`);
  }
  if (!(sampleRate >= RATES.min && sampleRate <= RATES.max)) {
    throw file.unsupported(`a file at ${sampleRate} Hz (${RATES.min} to ${RATES.max} will do)`);
  }
}

/** Reads any range. Outside the track there is silence, or with `loop` the track again. */
export async function readPadded(
  track: Track,
  channel: number,
  position: Frames,
  out: Float32Array,
  loop: boolean,
): Promise<void> {
  const { frames } = track;
  for (let done = 0; done < out.length;) {
    const at = loop ? (((position + done) % frames) + frames) % frames : position + done;
    const edge = at < 0 ? 0 : at < frames ? frames : Infinity;
    const part = out.subarray(done, Math.min(out.length, done + edge - at));
    if (at >= 0 && at < frames) await track.read(channel, at, part);
    else part.fill(0);
    done += part.length;
  }
}
