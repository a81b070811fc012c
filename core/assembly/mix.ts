import { addRamped, BLOCK_BYTES, stepOf } from './block';

// A source's control record, in step with engine/mixer.ts: flags, blocks left in its glide, the
// address of its buffer, and how many channels it fed last time.
const FRESH = 1;
const AUDIBLE = 2;
const SNAP = 4;

/** Dense sources are mixed this many at a time, so that their buffers stay in the L1 cache. */
const BATCH = 32;

/**
 * Adds a batch to every channel, with the sums of half a block held in registers. For each source
 * `batch` holds the address of its buffer, then a row of gains and a row of their steps.
 */
function addDense(batch: i32, count: i32, row: i32, outputs: i32, channels: i32): void {
  const record = 16 + 2 * row;
  const end = batch + count * record;
  for (let c = 0; c < channels; c++) {
    for (let half = 0; half < BLOCK_BYTES; half += 128) {
      const to = outputs + c * BLOCK_BYTES + half;
      const frames = f32x4.add(f32x4(0, 1, 2, 3), f32x4.splat(<f32>(half / 4)));
      let sum0 = v128.load(to, 0);
      let sum1 = v128.load(to, 16);
      let sum2 = v128.load(to, 32);
      let sum3 = v128.load(to, 48);
      let sum4 = v128.load(to, 64);
      let sum5 = v128.load(to, 80);
      let sum6 = v128.load(to, 96);
      let sum7 = v128.load(to, 112);
      for (let source = batch; source < end; source += record) {
        const input = load<i32>(source) + half;
        const cell = source + c * 4;
        const step = v128.load32_splat(cell + row, 16);
        const rise = f32x4.mul(step, f32x4.splat(4));
        let gain = f32x4.add(v128.load32_splat(cell, 16), f32x4.mul(step, frames));
        sum0 = f32x4.add(sum0, f32x4.mul(v128.load(input, 0), gain));
        gain = f32x4.add(gain, rise);
        sum1 = f32x4.add(sum1, f32x4.mul(v128.load(input, 16), gain));
        gain = f32x4.add(gain, rise);
        sum2 = f32x4.add(sum2, f32x4.mul(v128.load(input, 32), gain));
        gain = f32x4.add(gain, rise);
        sum3 = f32x4.add(sum3, f32x4.mul(v128.load(input, 48), gain));
        gain = f32x4.add(gain, rise);
        sum4 = f32x4.add(sum4, f32x4.mul(v128.load(input, 64), gain));
        gain = f32x4.add(gain, rise);
        sum5 = f32x4.add(sum5, f32x4.mul(v128.load(input, 80), gain));
        gain = f32x4.add(gain, rise);
        sum6 = f32x4.add(sum6, f32x4.mul(v128.load(input, 96), gain));
        gain = f32x4.add(gain, rise);
        sum7 = f32x4.add(sum7, f32x4.mul(v128.load(input, 112), gain));
      }
      v128.store(to, sum0, 0);
      v128.store(to, sum1, 16);
      v128.store(to, sum2, 32);
      v128.store(to, sum3, 48);
      v128.store(to, sum4, 64);
      v128.store(to, sum5, 80);
      v128.store(to, sum6, 96);
      v128.store(to, sum7, 112);
    }
  }
}

/** Moves a panner's new gains to the target row, unless one is wild, and zeroes them for it. */
function adopt(fresh: i32, target: i32, row: i32): bool {
  const largest = f32x4.splat(1e6);
  let good = i32x4.splat(-1);
  for (let at = 0; at < row; at += 16) {
    good = v128.and(good, f32x4.le(f32x4.abs(v128.load(fresh + at)), largest));
  }
  const usable = i32x4.all_true(good);
  for (let at = 0; at < row; at += 16) {
    if (usable) v128.store(target + at, v128.load(fresh + at));
    v128.store(fresh + at, f32x4.splat(0));
  }
  return usable;
}

/**
 * Adds every source to the outputs, each gain ramping toward its target. A source has three rows of
 * `row` bytes: current, target and fresh gains. Returns false if a fresh row had to be refused.
 */
export function mix(
  controls: i32,
  count: i32,
  rows: i32,
  row: i32,
  outputs: i32,
  channels: i32,
  batch: i32,
): bool {
  let usable = true;
  let waiting = 0;
  const zero = f32x4.splat(0);
  for (let s = 0; s < count; s++, controls += 16, rows += 3 * row) {
    const flags = load<i32>(controls);
    const target = rows + row;
    if (flags & FRESH && !adopt(target + row, target, row)) usable = false;
    if (!(flags & AUDIBLE)) {
      store<i32>(controls, SNAP);
      continue;
    }
    store<i32>(controls, AUDIBLE);
    const left = flags & SNAP ? 0 : load<i32>(controls, 4);
    store<i32>(controls, max(left - 1, 0), 4);
    const current = flags & SNAP ? target : rows;
    const share = f32x4.splat(<f32>1 / <f32>max(left, 1));
    const input = load<i32>(controls, 8);

    // A dense channel costs about 0.6 of a sparse one, but all of them have to be paid for.
    const dense = channels >= 4 && load<i32>(controls, 12) * 10 > channels * 6;
    const record = batch + waiting * (16 + 2 * row);
    let fed = 0;
    for (let at = 0; at < row; at += 16) {
      const from = v128.load(current + at);
      let to = v128.load(target + at);
      let lanes = i32x4.bitmask(v128.or(f32x4.ne(from, zero), f32x4.ne(to, zero)));
      if (!dense && lanes == 0 && current == rows) continue;
      if (left > 1) to = f32x4.add(from, f32x4.mul(f32x4.sub(to, from), share));
      v128.store(rows + at, to);
      fed += popcnt(lanes);
      const gains = record + 16 + at;
      v128.store(gains, from);
      v128.store(gains + row, f32x4.mul(f32x4.sub(to, from), f32x4.splat(stepOf(0, 1))));
      if (dense) continue;
      for (; lanes != 0; lanes &= lanes - 1) {
        const lane = ctz(lanes) * 4;
        const output = outputs + (at + lane) * 64;
        addRamped(input, output, load<f32>(gains + lane), load<f32>(gains + row + lane));
      }
    }
    store<i32>(controls, fed, 12);
    if (!dense) continue;
    store<i32>(record, input);
    if (++waiting < BATCH) continue;
    addDense(batch, waiting, row, outputs, channels);
    waiting = 0;
  }
  if (waiting > 0) addDense(batch, waiting, row, outputs, channels);
  return usable;
}

/** outputs = matrix x inputs, where the matrix has a row for each output. */
export function multiply(inputs: i32, columns: i32, outputs: i32, rows: i32, matrix: i32): void {
  for (let r = 0; r < rows; r++, matrix += columns * 4) {
    for (let quarter = 0; quarter < BLOCK_BYTES; quarter += 64) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let column = 0; column < columns; column++) {
        const input = inputs + column * BLOCK_BYTES + quarter;
        const gain = v128.load32_splat(matrix + column * 4);
        a = f32x4.add(a, f32x4.mul(v128.load(input), gain));
        b = f32x4.add(b, f32x4.mul(v128.load(input, 16), gain));
        c = f32x4.add(c, f32x4.mul(v128.load(input, 32), gain));
        d = f32x4.add(d, f32x4.mul(v128.load(input, 48), gain));
      }
      const to = outputs + r * BLOCK_BYTES + quarter;
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
      v128.store(to, d, 48);
    }
  }
}
