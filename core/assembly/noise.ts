import { BLOCK_BYTES, QUARTER_BYTES } from './block';

/** Odd, and 5 modulo 8, which gives the longest period. */
const A: u32 = 0x93d765dd;
const A2: u32 = A * A;
const A4: u32 = A2 * A2;
const A8: u32 = A4 * A4;

function scramble(x: u32): u32 {
  x = (x ^ (x >>> 16)) * 0x7feb352d;
  x = (x ^ (x >>> 15)) * 0x846ca68b;
  return x ^ (x >>> 16);
}

/** Stores four samples, and returns the generator's state eight frames on. */
function emit(at: i32, state: v128, scale: v128, eighth: v128): v128 {
  v128.store(at, f32x4.mul(f32x4.convert_i32x4_s(state), scale));
  return i32x4.mul(state, eighth);
}

/**
 * White noise from -1 to 1. Each block is a multiplicative generator's run from a hash of the block
 * number, so a chain that replaces another plays the same samples through the crossfade. `table`
 * holds an address and a seed, `count` times.
 */
export function noise(table: i32, count: i32, block: i32): void {
  const time = scramble(block);
  const first = i32x4(A, A2, A2 * A, A4);
  const second = i32x4.mul(first, i32x4.splat(A4));
  const eighth = i32x4.splat(A8);
  const scale = f32x4.splat(<f32>(1.0 / 2147483648.0));
  for (const last = table + count * 8; table < last; table += 8) {
    const buffer = load<i32>(table);
    const start = i32x4.splat(scramble(time ^ load<u32>(table, 4)) | 1);
    let even = i32x4.mul(start, first);
    let odd = i32x4.mul(start, second);
    for (let at = 0; at < BLOCK_BYTES; at += QUARTER_BYTES) {
      even = inline.always(emit(buffer + at, even, scale, eighth));
      odd = inline.always(emit(buffer + at + 16, odd, scale, eighth));
      even = inline.always(emit(buffer + at + 32, even, scale, eighth));
      odd = inline.always(emit(buffer + at + 48, odd, scale, eighth));
    }
  }
}
