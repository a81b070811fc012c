import { BLOCK_BYTES } from './block';

const GOLDEN: u32 = 0x9e3779b1;

/** Two rounds of xorshift and multiply, with a key between them. The top bits are the sample. */
function scramble(counter: v128, key: v128): v128 {
  let x = i32x4.mul(v128.xor(counter, i32x4.shr_u(counter, 16)), i32x4.splat(0x7feb352d));
  x = i32x4.mul(v128.xor(v128.xor(x, key), i32x4.shr_u(x, 15)), i32x4.splat(0x846ca68b));
  return f32x4.mul(f32x4.convert_i32x4_s(x), f32x4.splat(<f32>(1.0 / 2147483648.0)));
}

/**
 * White noise from -1 to 1, as a hash of the frame number: a chain that replaces another plays the
 * same samples through the crossfade. `table` holds an address and a seed, `count` times.
 */
export function noise(table: i32, count: i32, block: i32): void {
  const lanes = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(GOLDEN));
  const rise = i32x4.splat(GOLDEN * 4);
  for (const last = table + count * 8; table < last; table += 8) {
    let buffer = load<i32>(table);
    const seed = load<u32>(table, 4);
    const key = i32x4.splat(seed * 0x85ebca6b);
    let counter = i32x4.add(lanes, i32x4.splat(<u32>block * 64 * GOLDEN + seed));
    for (const end = buffer + BLOCK_BYTES; buffer < end; buffer += 16) {
      v128.store(buffer, scramble(counter, key));
      counter = i32x4.add(counter, rise);
    }
  }
}
