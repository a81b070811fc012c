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
