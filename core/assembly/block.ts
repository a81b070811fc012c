// Every buffer is one block: 64 floats, aligned to 16 bytes. A bus is such buffers end to end.

export const BLOCK_BYTES: i32 = 256;

/** A ramp's gains for the first four frames, where `step` is its rise a frame. */
export function rampStart(from: f32, step: f32): v128 {
  return f32x4.add(f32x4.splat(from), f32x4.mul(f32x4.splat(step), f32x4(0, 1, 2, 3)));
}

export function stepOf(from: f32, to: f32): f32 {
  return (to - from) * <f32>(1.0 / 64.0);
}

/** output += input, under a gain that ramps across the block. */
export function addRamped(input: i32, output: i32, from: f32, step: f32): void {
  // Two gains, so that no addition waits for the one before it.
  let even = rampStart(from, step);
  let odd = f32x4.add(even, f32x4.splat(step * 4));
  const rise = f32x4.splat(step * 8);
  for (const end = input + BLOCK_BYTES; input < end; input += 64, output += 64) {
    v128.store(output, f32x4.add(v128.load(output), f32x4.mul(v128.load(input), even)));
    v128.store(output, f32x4.add(v128.load(output, 16), f32x4.mul(v128.load(input, 16), odd)), 16);
    even = f32x4.add(even, rise);
    odd = f32x4.add(odd, rise);
    v128.store(output, f32x4.add(v128.load(output, 32), f32x4.mul(v128.load(input, 32), even)), 32);
    v128.store(output, f32x4.add(v128.load(output, 48), f32x4.mul(v128.load(input, 48), odd)), 48);
    even = f32x4.add(even, rise);
    odd = f32x4.add(odd, rise);
  }
}
