import { BLOCK_BYTES } from './block';

/** `bytes` is a multiple of 32. Two sums, so that each addition need not wait for the one before. */
function convolve(input: usize, row: usize, bytes: usize): f32 {
  let even = f32x4.splat(0);
  let odd = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 32) {
    even = f32x4.add(even, f32x4.mul(v128.load(input + at), v128.load(row + at)));
    odd = f32x4.add(odd, f32x4.mul(v128.load(input + at, 16), v128.load(row + at, 16)));
  }
  const sum = f32x4.add(even, odd);
  const low = f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1);
  return low + f32x4.extract_lane(sum, 2) + f32x4.extract_lane(sum, 3);
}

/**
 * A polyphase filter over `phases + 1` rows of `taps` weights. Output `i` lies at input frame
 * `(place + i * down) / up`; between two rows it is interpolated. An overflow comes out as 0.
 */
export function resample(
  input: usize,
  output: usize,
  frames: u32,
  rows: usize,
  taps: u32,
  phases: f64,
  place: f64,
  up: f64,
  down: f64,
): void {
  const bytes = <usize>taps * 4;
  for (let i: u32 = 0; i < frames; i++, place += down) {
    const frame = floor(place / up);
    const phase = ((place - frame * up) * phases) / up;
    const from = input + <usize>frame * 4;
    const row = rows + <usize>phase * bytes;
    const between = <f32>(phase - floor(phase));
    let sample = convolve(from, row, bytes);
    if (between > 0) sample += between * (convolve(from, row + bytes, bytes) - sample);
    store<f32>(output + i * 4, isFinite(sample) ? sample : 0);
  }
}

/**
 * A block at a step of `down / up`, which is above 1. Each input is spread over the outputs about
 * it, so the cutoff follows the step with no new rows. Output 0 lies at input `lead + place / up`.
 * Up to three frames either side of the block are overwritten.
 */
export function decimate(
  input: usize,
  count: i32,
  output: usize,
  rows: usize,
  taps: i32,
  phases: i32,
  lead: i32,
  place: i32,
  up: i32,
  down: i32,
): void {
  const spacing = <f64>up / <f64>down;
  const origin = <f64>lead + <f64>place / <f64>up;
  const bytes = <usize>taps * 4;
  memory.fill(output - 16, 0, BLOCK_BYTES + 32);
  for (let i = 0; i < count; i++) {
    const at = (<f64>i - origin) * spacing;
    const phase = (at - floor(at)) * <f64>phases;
    const whole = min(<i32>phase, phases - 1);
    const row = rows + <usize>whole * bytes;
    const sample = load<f32>(input + <usize>i * 4) * <f32>spacing;
    const between = <f32>(phase - <f64>whole);
    const near = f32x4.splat(sample * (1 - between));
    const far = f32x4.splat(sample * between);
    // The output that the row's first weight meets.
    const first = <i32>floor(at) - (taps / 2 - 1);
    const end = min(taps, BLOCK_BYTES / 4 - first);
    for (let tap = max(0, -first) & ~3; tap < end; tap += 4) {
      const weights = row + <usize>tap * 4;
      const to = output + <usize>((first + tap) * 4);
      const added = f32x4.add(
        f32x4.mul(near, v128.load(weights)),
        f32x4.mul(far, v128.load(weights + bytes)),
      );
      v128.store(to, f32x4.add(v128.load(to), added));
    }
  }
}
