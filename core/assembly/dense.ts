import { BLOCK_BYTES, multiplyAdd, stepOf } from './block';

export const BATCH = 2;

/**
 * Adds two sources to every channel. For each source `batch` holds the address of its buffer in
 * 16 bytes, then a row of gains, and a row of how far they rise in four frames. After them comes a
 * block of scratch. It takes two channels at a time: with more ramps V8 runs out of registers.
 */
// prettier-ignore
export function addDense(batch: i32, row: i32, outputs: i32, channels: i32): void {
  const record = 16 + 2 * row;
  const scratch = batch + BATCH * record;
  const a = load<i32>(batch);
  const b = load<i32>(batch + record);
  for (; channels > 0; channels -= 2, batch += 8, outputs += 2 * BLOCK_BYTES) {
    const next = channels > 1 ? outputs + BLOCK_BYTES : scratch;
    const aRise = v128.load32_splat(batch + row, 16);
    const aNextRise = v128.load32_splat(batch + row, 20);
    const bRise = v128.load32_splat(batch + record + row, 16);
    const bNextRise = v128.load32_splat(batch + record + row, 20);
    let aGain = firstGains(batch + 16, aRise);
    let aNext = firstGains(batch + 20, aNextRise);
    let bGain = firstGains(batch + record + 16, bRise);
    let bNext = firstGains(batch + record + 20, bNextRise);
    // As a loop over the quarters, this takes 15 to 65% longer.
    inline.always(addQuarter(a, b, outputs, next, aGain, bGain, aNext, bNext, aRise, bRise, aNextRise, bNextRise));
    aGain = inline.always(afterQuarter(aGain, aRise));
    bGain = inline.always(afterQuarter(bGain, bRise));
    aNext = inline.always(afterQuarter(aNext, aNextRise));
    bNext = inline.always(afterQuarter(bNext, bNextRise));
    inline.always(addQuarter(a + 64, b + 64, outputs + 64, next + 64, aGain, bGain, aNext, bNext, aRise, bRise, aNextRise, bNextRise));
    aGain = inline.always(afterQuarter(aGain, aRise));
    bGain = inline.always(afterQuarter(bGain, bRise));
    aNext = inline.always(afterQuarter(aNext, aNextRise));
    bNext = inline.always(afterQuarter(bNext, bNextRise));
    inline.always(addQuarter(a + 128, b + 128, outputs + 128, next + 128, aGain, bGain, aNext, bNext, aRise, bRise, aNextRise, bNextRise));
    aGain = inline.always(afterQuarter(aGain, aRise));
    bGain = inline.always(afterQuarter(bGain, bRise));
    aNext = inline.always(afterQuarter(aNext, aNextRise));
    bNext = inline.always(afterQuarter(bNext, bNextRise));
    inline.always(addQuarter(a + 192, b + 192, outputs + 192, next + 192, aGain, bGain, aNext, bNext, aRise, bRise, aNextRise, bNextRise));
  }
}

// prettier-ignore
function addQuarter(
  a: i32, b: i32, output: i32, next: i32,
  aGain: v128, bGain: v128, aNext: v128, bNext: v128,
  aRise: v128, bRise: v128, aNextRise: v128, bNextRise: v128,
): void {
  let x = v128.load(a);
  let y = v128.load(b);
  inline.always(addTwo(output, x, aGain, y, bGain));
  inline.always(addTwo(next, x, aNext, y, bNext));
  aGain = f32x4.add(aGain, aRise);
  bGain = f32x4.add(bGain, bRise);
  aNext = f32x4.add(aNext, aNextRise);
  bNext = f32x4.add(bNext, bNextRise);
  x = v128.load(a, 16);
  y = v128.load(b, 16);
  inline.always(addTwo(output + 16, x, aGain, y, bGain));
  inline.always(addTwo(next + 16, x, aNext, y, bNext));
  aGain = f32x4.add(aGain, aRise);
  bGain = f32x4.add(bGain, bRise);
  aNext = f32x4.add(aNext, aNextRise);
  bNext = f32x4.add(bNext, bNextRise);
  x = v128.load(a, 32);
  y = v128.load(b, 32);
  inline.always(addTwo(output + 32, x, aGain, y, bGain));
  inline.always(addTwo(next + 32, x, aNext, y, bNext));
  aGain = f32x4.add(aGain, aRise);
  bGain = f32x4.add(bGain, bRise);
  aNext = f32x4.add(aNext, aNextRise);
  bNext = f32x4.add(bNext, bNextRise);
  x = v128.load(a, 48);
  y = v128.load(b, 48);
  inline.always(addTwo(output + 48, x, aGain, y, bGain));
  inline.always(addTwo(next + 48, x, aNext, y, bNext));
}

/** Three of these sums are those that `addQuarter` makes, and are worked out only once. */
function afterQuarter(gain: v128, rise: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.add(f32x4.add(gain, rise), rise), rise), rise);
}

function addTwo(output: i32, x: v128, xGain: v128, y: v128, yGain: v128): void {
  v128.store(output, multiplyAdd(y, yGain, multiplyAdd(x, xGain, v128.load(output))));
}

function firstGains(gain: i32, rise: v128): v128 {
  return multiplyAdd(rise, f32x4(0, 0.25, 0.5, 0.75), v128.load32_splat(gain));
}

/**
 * Moves four of a source's gains on to `end`, on their way to `target`, clears them in the fresh
 * row, and writes their ramps to the source's `record` in the batch.
 */
export function stageFour(
  gains: i32,
  row: i32,
  record: i32,
  start: v128,
  end: v128,
  target: v128,
): void {
  v128.store(gains, end);
  v128.store(gains + row, target);
  v128.store(gains + 2 * row, f32x4.splat(0));
  v128.store(record, start, 16);
  v128.store(record + row, f32x4.mul(f32x4.sub(end, start), f32x4.splat(stepOf(0, 4))), 16);
}
