// A channel is one block of 64 floats, and channels lie end to end. Floats come and go by address:
// passed from JavaScript, they would be boxed on the heap.
const BLOCK_BYTES: i32 = 256;

/** Compares magnitudes as integers, which keeps their order and is quicker than a float max. */
export function peak(samples: i32, channels: i32, result: i32): void {
  const magnitude = i32x4.splat(0x7fffffff);
  let a = i32x4.splat(0);
  let b = a;
  for (const end = samples + channels * BLOCK_BYTES; samples < end; samples += 64) {
    a = i32x4.max_s(a, v128.and(v128.load(samples), magnitude));
    b = i32x4.max_s(b, v128.and(v128.load(samples, 16), magnitude));
    a = i32x4.max_s(a, v128.and(v128.load(samples, 32), magnitude));
    b = i32x4.max_s(b, v128.and(v128.load(samples, 48), magnitude));
  }
  a = i32x4.max_s(a, b);
  a = i32x4.max_s(a, v128.shuffle<i32>(a, a, 2, 3, 0, 1));
  v128.store32_lane(result, i32x4.max_s(a, v128.shuffle<i32>(a, a, 1, 0, 3, 2)), 0);
}

/** `state` holds the gain at either end of the block, then a ceiling that rounding may not pass. */
export function limit(samples: i32, channels: i32, state: i32): void {
  const from = load<f32>(state);
  const step = (load<f32>(state, 4) - from) / 64;
  const first = f32x4.add(f32x4.splat(from), f32x4.mul(f32x4.splat(step), f32x4(0, 1, 2, 3)));
  const rise = f32x4.splat(4 * step);
  const high = v128.load32_splat(state, 8);
  const low = f32x4.neg(high);
  for (let c = 0; c < channels; c++) {
    let gain = first;
    for (const end = samples + BLOCK_BYTES; samples < end; samples += 16) {
      v128.store(samples, f32x4.pmin(f32x4.pmax(f32x4.mul(v128.load(samples), gain), low), high));
      gain = f32x4.add(gain, rise);
    }
  }
}
