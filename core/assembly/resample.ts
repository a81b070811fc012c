import { BLOCK_BYTES } from './block';

/** `bytes` is a multiple of 32. Two sums, so that each addition need not wait for the one before. */
function convolve(input: usize, row: usize, bytes: usize): f32 {
  let even = f32x4.splat(0);
  let odd = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 32) {
    even = f32x4.add(even, f32x4.mul(v128.load(input + at), v128.load(row + at)));
    odd = f32x4.add(odd, f32x4.mul(v128.load(input + at, 16), v128.load(row + at, 16)));
  }
  return inline.always(total(f32x4.add(even, odd)));
}

function total(sum: v128): f32 {
  const low = f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1);
  return low + f32x4.extract_lane(sum, 2) + f32x4.extract_lane(sum, 3);
}

function put(output: usize, sample: f32): void {
  store<f32>(output, isFinite(sample) ? sample : 0);
}

function addEight(sum: v128, input: usize, near: v128, far: v128): v128 {
  const products = f32x4.add(
    f32x4.mul(v128.load(input), near),
    f32x4.mul(v128.load(input, 16), far),
  );
  return f32x4.add(sum, products);
}

/** Four outputs from one row. Loads are what limit a convolution, and these share the row's. */
// prettier-ignore
function convolveFour(
  input: usize, inputsApart: usize, row: usize, bytes: usize, output: usize, outputsApart: usize,
): void {
  let a = f32x4.splat(0), b = a, c = a, d = a;
  for (const end = row + bytes; row < end; row += 32, input += 32) {
    const near = v128.load(row), far = v128.load(row, 16);
    a = inline.always(addEight(a, input, near, far));
    b = inline.always(addEight(b, input + inputsApart, near, far));
    c = inline.always(addEight(c, input + 2 * inputsApart, near, far));
    d = inline.always(addEight(d, input + 3 * inputsApart, near, far));
  }
  put(output, inline.always(total(a)));
  put(output + outputsApart, inline.always(total(b)));
  put(output + 2 * outputsApart, inline.always(total(c)));
  put(output + 3 * outputsApart, inline.always(total(d)));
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
  // With a row for each place, outputs that lie `up` apart have the same row.
  for (; phases == up && <f64>frames >= 4 * up; frames -= 4 * <u32>up) {
    for (let i: usize = 0; i < <usize>up; i++, place += down) {
      const frame = floor(place / up);
      const row = rows + <usize>(place - frame * up) * bytes;
      const from = input + <usize>frame * 4;
      convolveFour(from, <usize>down * 4, row, bytes, output + i * 4, <usize>up * 4);
    }
    place += 3 * up * down;
    output += 16 * <usize>up;
  }
  for (let i: u32 = 0; i < frames; i++, place += down) {
    const frame = floor(place / up);
    const phase = ((place - frame * up) * phases) / up;
    const from = input + <usize>frame * 4;
    const row = rows + <usize>phase * bytes;
    const between = <f32>(phase - floor(phase));
    let sample = convolve(from, row, bytes);
    if (between > 0) sample += between * (convolve(from, row + bytes, bytes) - sample);
    put(output + i * 4, sample);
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
