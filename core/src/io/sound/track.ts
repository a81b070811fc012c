import type { Frames, SoundInfo } from '../../sdk/index.js';

/** Finite samples that can be read by position. */
export interface Track extends SoundInfo {
  /** Fills `out` from `position`. The whole range must lie inside the track. */
  read(channel: number, position: Frames, out: Float32Array): Promise<void>;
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
