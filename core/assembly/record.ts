// In step with engine/mixer.ts. A source's control record holds flags, the blocks left in its glide
// and the address of its buffer. Its gains are three rows: current, target and fresh. Then comes a
// mask for each 64 channels, of those whose current or target gain may not be zero.

export const FRESH = 1;
export const AUDIBLE = 2;
export const SNAP = 4;
export const DENSE = 8;

/** A dense channel costs about half of a sparse one, but all of them have to be paid for. */
export function isDense(used: i32, channels: i32): bool {
  return used >= 4 && used * 2 > channels;
}

/** A bit for each of sixteen gains that is not zero. Narrowing saturates, so those stay so. */
export function usedOf(a: v128, b: v128, c: v128, d: v128): i32 {
  const bytes = i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d));
  return i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(0))) ^ 0xffff;
}
