// Every buffer is one block: 64 floats, aligned to 16 bytes. A bus is such buffers end to end.

export const BLOCK_BYTES: i32 = 256;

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

/** output += input, under a gain that ramps across the block. */
export function addRamped(input: i32, output: i32, from: f32, step: f32): void {
  // Two gains, so that no addition waits for the one before it.
  let even = rampStart(from, step);
  let odd = f32x4.add(even, f32x4.splat(step * 4));
  const rise = f32x4.splat(step * 8);
  // Unrolled.
  for (let at = 0; at < BLOCK_BYTES; at += 32) {
    v128.store(output, multiplyAdd(v128.load(input, at), even, v128.load(output, at)), at);
    v128.store(
      output,
      multiplyAdd(v128.load(input, at + 16), odd, v128.load(output, at + 16)),
      at + 16,
    );
    even = f32x4.add(even, rise);
    odd = f32x4.add(odd, rise);
  }
}
