import { addRamped, BLOCK_BYTES, stepOf } from './block';
import { addDense, BATCH, stageFour } from './dense';
import { AUDIBLE, DENSE, FRESH, isDense, SNAP, usedOf } from './record';
import { mixDenseRun, mixSparseRun } from './fast-path';

/** The bits of 1e6. As integers, magnitudes keep their order, and NaN lies above them all. */
const LARGEST_GAIN = 0x49742400;

/** Adds the fresh row's channels to the masks. Returns how many they are, or -1 if a gain is wild. */
function survey(fresh: i32, row: i32, masks: i32): i32 {
  const magnitude = i32x4.splat(0x7fffffff);
  let largest = i32x4.splat(0);
  let count = 0;
  for (let at = 0; at < row; at += 64) {
    const a = v128.and(v128.load(fresh + at), magnitude);
    const b = v128.and(v128.load(fresh + at, 16), magnitude);
    const c = v128.and(v128.load(fresh + at, 32), magnitude);
    const d = v128.and(v128.load(fresh + at, 48), magnitude);
    largest = i32x4.max_s(largest, i32x4.max_s(i32x4.max_s(a, b), i32x4.max_s(c, d)));
    const used = inline.always(usedOf(a, b, c, d));
    const mask = masks + 8 * (at >> 8);
    store<i64>(mask, load<i64>(mask) | ((<i64>used) << (at >> 2)));
    count += popcnt(used);
  }
  return v128.any_true(i32x4.gt_s(largest, i32x4.splat(LARGEST_GAIN))) ? -1 : count;
}

/** Moves a dense source's gains on by a block, and writes their ramps to its place in the batch. */
function prepareDense(gains: i32, row: i32, from: i32, aim: i32, left: i32, record: i32): void {
  const share = f32x4.splat(left > 1 ? <f32>1 / <f32>left : 1);
  for (let at = 0; at < row; at += 16) {
    const target = v128.load(aim + at);
    const start = v128.load(from + at);
    const end = left > 1 ? f32x4.add(start, f32x4.mul(f32x4.sub(target, start), share)) : target;
    inline.always(stageFour(gains + at, row, record + at, start, end, target));
  }
}

/**
 * Adds every source to the outputs, each gain ramping toward its target. `row` and `stride` are the
 * bytes of one row and of one source. Returns false if a fresh row had to be refused.
 */
export function mix(
  controls: i32,
  count: i32,
  gains: i32,
  row: i32,
  stride: i32,
  outputs: i32,
  channels: i32,
  batch: i32,
): bool {
  let usable = true;
  let waiting = 0;
  for (const last = controls + count * 16; controls < last; controls += 16, gains += stride) {
    if (row <= 256 && load<i32>(controls) & FRESH) {
      let next = controls;
      if (!(load<i32>(controls) & DENSE))
        next = mixSparseRun(controls, last, gains, row, stride, outputs, channels);
      else if (waiting == 0)
        next = mixDenseRun(controls, last, gains, row, stride, outputs, channels, batch);
      if (next == last) break;
      gains += ((next - controls) >> 4) * stride;
      controls = next;
    }
    let flags = load<i32>(controls);
    if (!(flags & AUDIBLE)) {
      store<i32>(controls, flags | SNAP);
      continue;
    }
    const fresh = gains + 2 * row;
    let aim = gains + row;
    if (flags & FRESH) {
      const used = survey(fresh, row, fresh + row);
      if (used < 0) usable = false;
      else {
        aim = fresh;
        flags = isDense(used, channels) ? flags | DENSE : flags & ~DENSE;
      }
    }
    store<i32>(controls, flags & (AUDIBLE | DENSE));
    const left = flags & SNAP ? 0 : load<i32>(controls, 4);
    store<i32>(controls, max(left - 1, 0), 4);
    const from = flags & SNAP ? aim : gains;
    const input = load<i32>(controls, 8);

    if (flags & DENSE) {
      const record = batch + waiting * (16 + 2 * row);
      store<i32>(record, input);
      prepareDense(gains, row, from, aim, left, record);
      if (++waiting < BATCH) continue;
      addDense(batch, row, outputs, channels);
      waiting = 0;
      continue;
    }
    for (let first = 0, masks = fresh + row; first < row; first += 256, masks += 8) {
      let kept = load<i64>(masks);
      for (let lanes = kept; lanes != 0; lanes &= lanes - 1) {
        const at = first + 4 * <i32>ctz(lanes);
        const target = load<f32>(aim + at);
        const start = load<f32>(from + at);
        const end = left > 1 ? start + (target - start) / <f32>left : target;
        store<f32>(gains + at, end);
        store<f32>(gains + row + at, target);
        store<f32>(fresh + at, 0);
        if (target == 0 && end == 0) kept ^= lanes & -lanes;
        inline.always(
          addRamped(input, outputs + at * (BLOCK_BYTES / 4), start, stepOf(start, end)),
        );
      }
      store<i64>(masks, kept);
    }
  }
  if (waiting > 0) {
    // The batch is filled up with its first source, at no gain.
    for (const record = 16 + 2 * row; waiting < BATCH; waiting++) {
      for (let at = 0; at < record; at += 16)
        v128.store(batch + waiting * record + at, i32x4.splat(0));
      store<i32>(batch + waiting * record, load<i32>(batch));
    }
    addDense(batch, row, outputs, channels);
  }
  return usable;
}
