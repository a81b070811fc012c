import { addRising, BLOCK_BYTES, multiplyAdd, stepOf } from './block';
import { addDense, stageFour } from './dense';
import { AUDIBLE, DENSE, FRESH, isDense, usedOf } from './record';

// The fast path of `mix`, for a source on up to 64 channels that goes to its fresh gains within the
// block, as a moving one does. These loops are lean enough for V8's registers. Each takes a run of
// such sources, and returns the control record of the first that it left.

/** The mask of a row, or 0 if a gain is not below 2. */
function maskOf(gains: i32, row: i32): i64 {
  let all = i32x4.splat(0);
  let mask: i64 = 0;
  let at = gains + row;
  do {
    at -= 64;
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    all = v128.or(all, v128.or(v128.or(a, b), v128.or(c, d)));
    mask = (mask << 16) | (<u32>inline.always(usedOf(a, b, c, d)));
  } while (at > gains);
  // The exponent's top bit is set from 2 upward, and in NaN.
  return i32x4.bitmask(i32x4.add(all, all)) != 0 ? 0 : mask;
}

export function mixSparseRun(
  controls: i32,
  last: i32,
  gains: i32,
  row: i32,
  stride: i32,
  outputs: i32,
  channels: i32,
): i32 {
  const rises = f32x4(0, 0.25, 0.5, 0.75);
  const step = f32x4.splat(stepOf(0, 4));
  for (
    ;
    controls < last && load<i64>(controls) == (FRESH | AUDIBLE);
    controls += 16, gains += stride
  ) {
    const fresh = gains + 2 * row;
    const mask = inline.always(maskOf(fresh, row));
    if (mask == 0 || inline.always(isDense(<i32>popcnt(mask), channels))) break;
    store<i32>(controls, AUDIBLE);
    const input = load<i32>(controls, 8);
    let lanes = mask | load<i64>(fresh + row);
    store<i64>(fresh + row, mask);
    for (; lanes != 0; lanes &= lanes - 1) {
      const lane = <i32>ctz(lanes);
      const cell = gains + 4 * lane;
      const start = v128.load32_splat(cell);
      const end = v128.load32_splat(cell + 2 * row);
      v128.store32_lane(cell, end, 0);
      v128.store32_lane(cell + row, end, 0);
      store<i32>(cell + 2 * row, 0);
      const rise = f32x4.mul(f32x4.sub(end, start), step);
      const gain = multiplyAdd(rise, rises, start);
      inline.always(addRising(input, outputs + lane * BLOCK_BYTES, gain, rise));
    }
  }
  return controls;
}

/** It takes two at a time, so `batch` has to be empty. */
export function mixDenseRun(
  controls: i32,
  last: i32,
  gains: i32,
  row: i32,
  stride: i32,
  outputs: i32,
  channels: i32,
  batch: i32,
): i32 {
  const moving = FRESH | AUDIBLE | DENSE;
  for (; controls + 16 < last; controls += 32, gains += 2 * stride) {
    if (load<i64>(controls) != moving || load<i64>(controls, 16) != moving) break;
    const other = gains + stride;
    const mask = inline.always(maskOf(gains + 2 * row, row));
    const otherMask = inline.always(maskOf(other + 2 * row, row));
    if (!inline.always(isDense(<i32>min(popcnt(mask), popcnt(otherMask)), channels))) break;
    const second = batch + 16 + 2 * row;
    store<i32>(controls, AUDIBLE | DENSE);
    store<i32>(controls, AUDIBLE | DENSE, 16);
    store<i64>(gains + 3 * row, mask);
    store<i64>(other + 3 * row, otherMask);
    store<i32>(batch, load<i32>(controls, 8));
    store<i32>(second, load<i32>(controls, 24));
    for (let at = 0; at < row; at += 16) {
      const end = v128.load(gains + at + 2 * row);
      inline.always(stageFour(gains + at, row, batch + at, v128.load(gains + at), end, end));
      const otherEnd = v128.load(other + at + 2 * row);
      inline.always(
        stageFour(other + at, row, second + at, v128.load(other + at), otherEnd, otherEnd),
      );
    }
    addDense(batch, row, outputs, channels);
  }
  return controls;
}
