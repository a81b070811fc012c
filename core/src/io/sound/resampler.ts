import type { Frames, Hertz } from '../../sdk/index.js';
import { BlockCache } from './block-cache.js';
import { sincTable, type SincTable } from './sinc-table.js';
import { readPadded, type Track } from './track.js';

const PAGE_FRAMES = 4096;

/** Output frame `n` lies at input frame `n * down / up`. */
interface Ratio {
  readonly up: number;
  readonly down: number;
}

function reduced(up: number, down: number): Ratio {
  let [a, b] = [up, down];
  while (b > 0) [a, b] = [b, a % b];
  return { up: up / a, down: down / a };
}

/** Four sums, so that each addition need not wait for the one before. */
function convolve(
  input: Float32Array,
  at: number,
  rows: Float32Array,
  row: number,
  taps: number,
): number {
  let [a, b, c, d] = [0, 0, 0, 0];
  for (const end = at + taps; at < end; at += 4, row += 4) {
    a += input[at] * rows[row];
    b += input[at + 1] * rows[row + 1];
    c += input[at + 2] * rows[row + 2];
    d += input[at + 3] * rows[row + 3];
  }
  return a + b + c + d;
}

/** The first output lies `remainder / up` of a frame after the input at the filter's centre. */
function filter(
  { taps, phases, rows }: SincTable,
  { up, down }: Ratio,
  remainder: number,
  input: Float32Array,
  out: Float32Array,
): void {
  for (let i = 0, place = remainder; i < out.length; i++, place += down) {
    const at = Math.floor(place / up) | 0;
    const phase = ((place - at * up) * phases) / up;
    const row = phase | 0;
    let sample = convolve(input, at, rows, row * taps, taps);
    if (phase > row) {
      sample += (phase - row) * (convolve(input, at, rows, (row + 1) * taps, taps) - sample);
    }
    out[i] = Number.isFinite(Math.fround(sample)) ? sample : 0;
  }
}

/**
 * The track at another rate, with no delay. Each frame depends on its position alone, so reads may
 * come in any order.
 *
 * With `loop` the filter sees the start after the end, and the track is stretched by up to half a
 * frame to last a whole number of them. Both are needed for the join to be seamless.
 */
export function resample(track: Track, sampleRate: Hertz, loop: boolean): Track {
  const frames: Frames = Math.max(1, Math.round((track.frames * sampleRate) / track.sampleRate));
  const ratio = loop ? reduced(frames, track.frames) : reduced(sampleRate, track.sampleRate);
  const { up, down } = ratio;
  const table = sincTable(track.sampleRate / sampleRate, up);

  // Pages are kept, so that sources which play the same file together share the work.
  const { read } = new BlockCache(6 + 2 * track.channels, async (position, channel) => {
    const start = position - (position % PAGE_FRAMES);
    const page = new Float32Array(Math.min(PAGE_FRAMES, frames - start));
    // For a long loop this passes 2^53.
    const place = BigInt(start) * BigInt(down);
    const [centre, remainder] = [Number(place / BigInt(up)), Number(place % BigInt(up))];
    const input = new Float32Array(
      Math.floor((remainder + (page.length - 1) * down) / up) + table.taps,
    );
    await readPadded(track, channel, centre - (table.taps / 2 - 1), input, loop);
    filter(table, ratio, remainder, input, page);
    return {
      start,
      end: start + page.length,
      channel,
      copy: (_, from, out) => out.set(page.subarray(from, from + out.length)),
    };
  });
  return { channels: track.channels, frames, sampleRate, read };
}
