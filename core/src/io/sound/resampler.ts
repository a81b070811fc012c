import type { Frames, Hertz } from '../../sdk/index.js';
import { BlockCache } from './block-cache.js';
import { FILTER_FRAMES, SincFilter, type Ratio } from './sinc-filter.js';
import { readPadded, type Track } from './track.js';

function reduced(up: number, down: number): Ratio {
  let [a, b] = [up, down];
  while (b > 0) [a, b] = [b, a % b];
  return { up: up / a, down: down / a };
}

/**
 * The track at another rate, with no delay. Each frame depends on its position alone, so reads may
 * come in any order.
 *
 * With `loop` the filter sees the start after the end, and the track is stretched by up to half a
 * frame to last a whole number of them. Both are needed for the join to be seamless.
 */
export function resample(track: Track, sampleRate: Hertz, loop: boolean): Track {
  const exact = (track.frames * sampleRate) / track.sampleRate;
  const frames: Frames = Math.max(1, Math.round(exact));
  const isStretched = loop && frames !== exact;
  const ratio = isStretched ? reduced(frames, track.frames) : reduced(sampleRate, track.sampleRate);
  const { up, down } = ratio;
  const filter = SincFilter.for(track.sampleRate / sampleRate, isStretched ? Infinity : up);

  // Pages are kept, so that sources which play the same file together share the work.
  const { read } = new BlockCache(6 + 2 * track.channels, async (position, channel) => {
    const start = position - (position % FILTER_FRAMES);
    const count = Math.min(FILTER_FRAMES, frames - start);
    // For a long loop this passes 2^53.
    const place = BigInt(start) * BigInt(down);
    const [centre, remainder] = [Number(place / BigInt(up)), Number(place % BigInt(up))];
    const input = new Float32Array(Math.floor((remainder + (count - 1) * down) / up) + filter.taps);
    await readPadded(track, channel, centre - (filter.taps / 2 - 1), input, loop);
    const page = filter.apply(input, remainder, ratio, count);
    return {
      start,
      end: start + count,
      channel,
      copy: (_, from, out) => out.set(page.subarray(from, from + out.length)),
    };
  });
  return { channels: track.channels, frames, sampleRate, read };
}
