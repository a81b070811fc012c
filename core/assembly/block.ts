// Every buffer is one block: 64 floats, aligned to 16 bytes. A bus is such buffers end to end.

export const BLOCK_BYTES: i32 = 256;

// On each turn of a loop V8 checks the stack and works out the addresses again, so a turn for each
// vector costs a kernel 10 to 30%. Loops therefore take a quarter of a block, written out as four
// vectors, and the mixing has none. The compiler folds `address + 16` into a load's offset.
export const QUARTER_BYTES: i32 = 64;

/** A ramp's gains for the first four frames, where `step` is its rise a frame. */
export function rampStart(from: f32, step: f32): v128 {
  return f32x4.add(f32x4.splat(from), f32x4.mul(f32x4.splat(step), f32x4(0, 1, 2, 3)));
}

export function stepOf(from: f32, to: f32): f32 {
  return (to - from) * <f32>(1.0 / 64.0);
}

/** a * b + c, fused where the kernels were built with relaxed SIMD. */
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f32x4.relaxed_madd(a, b, c) : f32x4.add(f32x4.mul(a, b), c);
}

function addVector(input: i32, output: i32, gain: v128): void {
  v128.store(output, multiplyAdd(v128.load(input), gain, v128.load(output)));
}

/** Adds four vectors that lie `apart` bytes from each other. Returns the gains for a fifth. */
function addFour(input: i32, output: i32, apart: i32, gain: v128, rise: v128): v128 {
  inline.always(addVector(input, output, gain));
  gain = f32x4.add(gain, rise);
  inline.always(addVector(input + apart, output + apart, gain));
  gain = f32x4.add(gain, rise);
  inline.always(addVector(input + 2 * apart, output + 2 * apart, gain));
  gain = f32x4.add(gain, rise);
  inline.always(addVector(input + 3 * apart, output + 3 * apart, gain));
  return f32x4.add(gain, rise);
}

/** output += input, given the gains of the first four frames and how far they rise in four frames. */
export function addRising(input: i32, output: i32, gain: v128, rise: v128): void {
  gain = inline.always(addFour(input, output, 16, gain, rise));
  gain = inline.always(addFour(input + 64, output + 64, 16, gain, rise));
  gain = inline.always(addFour(input + 128, output + 128, 16, gain, rise));
  inline.always(addFour(input + 192, output + 192, 16, gain, rise));
}

/** output += input, under a gain that ramps across the block. */
export function addRamped(input: i32, output: i32, from: f32, step: f32): void {
  // Two gains, so that no addition waits for the one before it.
  let even = rampStart(from, step);
  let odd = f32x4.add(even, f32x4.splat(step * 4));
  const rise = f32x4.splat(step * 8);
  even = inline.always(addFour(input, output, 32, even, rise));
  odd = inline.always(addFour(input + 16, output + 16, 32, odd, rise));
  inline.always(addFour(input + 128, output + 128, 32, even, rise));
  inline.always(addFour(input + 144, output + 144, 32, odd, rise));
}
