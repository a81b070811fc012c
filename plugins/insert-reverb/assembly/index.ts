// A row is one block of 64 floats, and rows lie end to end. Each function works on whole rows: in a
// shorter block, what lies beyond its frames is never heard, and the next block writes over it.
const ROW: i32 = 256;
const ORDER: i32 = 32;

function copyRow(from: i32, to: i32): void {
  for (let k = 0; k < ROW; k += 32) {
    v128.store(to + k, v128.load(from + k));
    v128.store(to + k, v128.load(from + k, 16), 16);
  }
}

/**
 * Moves a row into each line at `head`. A line is a ring of `size` bytes, whose start is repeated
 * after its end, so that no read has to wrap. Lines lie `stride` bytes apart.
 */
export function write(rows: i32, lines: i32, count: i32, stride: i32, head: i32, size: i32): void {
  const twin = head < ROW ? size : head > size - ROW ? -size : 0;
  for (let at = lines + head; count > 0; count--, rows += ROW, at += stride) {
    copyRow(rows, at);
    if (twin != 0) copyRow(rows, at + twin);
  }
}

function addVector(from: i32, to: i32, gain: v128): void {
  v128.store(to, f32x4.add(v128.load(to), f32x4.mul(v128.load(from), gain)));
}

/**
 * Adds `perRow` taps to each row in turn. `table` holds five arrays of `count`: the line's address,
 * the delay in frames, the sign, the gain, and the target to which the gain ramps.
 */
export function addTaps(
  table: i32,
  count: i32,
  perRow: i32,
  rows: i32,
  head: i32,
  size: i32,
): void {
  const array = 4 * count;
  for (let t = 0; t < count; t++, table += 4) {
    const target = load<f32>(table + 4 * array);
    const sign = load<f32>(table + 2 * array);
    const from = sign * load<f32>(table + 3 * array);
    if (from == 0 && target == 0) continue;
    store<f32>(table + 3 * array, target);
    const place = head - 4 * load<i32>(table + array);
    let at = load<i32>(table) + (place < 0 ? place + size : place);
    const step = (sign * target - from) / 64;
    const rise = f32x4.splat(4 * step);
    let gain = f32x4.add(f32x4.splat(from), f32x4.mul(f32x4.splat(step), f32x4(1, 2, 3, 4)));
    for (let row = rows + (t / perRow) * ROW, end = row + ROW; row < end; row += 32, at += 32) {
      inline.always(addVector(at, row, gain));
      gain = f32x4.add(gain, rise);
      inline.always(addVector(at + 16, row + 16, gain));
      gain = f32x4.add(gain, rise);
    }
  }
}

function mixFour(row: i32, apart: i32): void {
  for (const end = row + ROW; row < end; row += 16) {
    const lowSum = f32x4.add(v128.load(row), v128.load(row + apart));
    const lowGap = f32x4.sub(v128.load(row), v128.load(row + apart));
    const highSum = f32x4.add(v128.load(row + 2 * apart), v128.load(row + 3 * apart));
    const highGap = f32x4.sub(v128.load(row + 2 * apart), v128.load(row + 3 * apart));
    v128.store(row, f32x4.add(lowSum, highSum));
    v128.store(row + apart, f32x4.add(lowGap, highGap));
    v128.store(row + 2 * apart, f32x4.sub(lowSum, highSum));
    v128.store(row + 3 * apart, f32x4.sub(lowGap, highGap));
  }
}

/** Mixes each of 32 rows into every other, in place and with no loss of energy. */
export function hadamard(rows: i32): void {
  const half = (ORDER / 2) * ROW;
  for (let r = 0; r < ORDER; r += 4) mixFour(rows + r * ROW, ROW);
  for (let r = 0; r < 4; r++) {
    mixFour(rows + r * ROW, 4 * ROW);
    mixFour(rows + half + r * ROW, 4 * ROW);
  }
  const scale = f32x4.splat(<f32>(1 / sqrt<f64>(ORDER)));
  for (let at = rows; at < rows + half; at += 16) {
    const a = v128.load(at);
    const b = v128.load(at + half);
    v128.store(at, f32x4.mul(f32x4.add(a, b), scale));
    v128.store(at + half, f32x4.mul(f32x4.sub(a, b), scale));
  }
}

/**
 * A first-order shelf on each of 32 rows, four at a time. `shelves` holds three arrays of 32: the
 * gain in the treble, the target to which it ramps, and the filter's memory. Then comes its corner.
 */
export function damp(rows: i32, shelves: i32, frames: i32): void {
  const array = 4 * ORDER;
  const corner = v128.load32_splat(shelves + 3 * array);
  for (const end = shelves + array; shelves < end; shelves += 16, rows += 4 * ROW) {
    let gain = v128.load(shelves);
    let memory = v128.load(shelves + 2 * array);
    const rise = f32x4.div(f32x4.sub(v128.load(shelves + array), gain), f32x4.splat(<f32>frames));
    for (let at = rows; at < rows + 4 * frames; at += 4) {
      let x = v128.load32_lane(at + ROW, v128.load32_zero(at), 1);
      x = v128.load32_lane(at + 3 * ROW, v128.load32_lane(at + 2 * ROW, x, 2), 3);
      const change = f32x4.mul(f32x4.sub(x, memory), corner);
      const low = f32x4.add(memory, change);
      memory = f32x4.add(low, change);
      gain = f32x4.add(gain, rise);
      const y = f32x4.add(low, f32x4.mul(f32x4.sub(x, low), gain));
      v128.store32_lane(at, y, 0);
      v128.store32_lane(at + ROW, y, 1);
      v128.store32_lane(at + 2 * ROW, y, 2);
      v128.store32_lane(at + 3 * ROW, y, 3);
    }
    v128.store(shelves, v128.load(shelves + array));
    v128.store(shelves + 2 * array, memory);
  }
}
