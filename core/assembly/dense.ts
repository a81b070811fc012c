import { BLOCK_BYTES, multiplyAdd } from './block';

export const BATCH = 2;

/**
 * Adds two sources to every channel. For each source `batch` holds the address of its buffer in
 * 16 bytes, then a row of gains, and a row of how far they rise in four frames. After them comes a
 * block of scratch. It takes two channels at a time: with more ramps V8 runs out of registers.
 */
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
    // Unrolled.
    for (let at = 0; at < BLOCK_BYTES; at += 16) {
      const x = v128.load(a, at);
      const y = v128.load(b, at);
      const sum = multiplyAdd(y, bGain, multiplyAdd(x, aGain, v128.load(outputs, at)));
      v128.store(outputs, sum, at);
      aGain = f32x4.add(aGain, aRise);
      bGain = f32x4.add(bGain, bRise);
      const nextSum = multiplyAdd(y, bNext, multiplyAdd(x, aNext, v128.load(next, at)));
      v128.store(next, nextSum, at);
      aNext = f32x4.add(aNext, aNextRise);
      bNext = f32x4.add(bNext, bNextRise);
    }
  }
}

function firstGains(gain: i32, rise: v128): v128 {
  return multiplyAdd(rise, f32x4(0, 0.25, 0.5, 0.75), v128.load32_splat(gain));
}

/** outputs = matrix x inputs, where the matrix has a row for each output. Two rows share each load. */
export function multiply(inputs: i32, columns: i32, outputs: i32, rows: i32, matrix: i32): void {
  for (; rows > 0; rows -= 2, matrix += columns * 8, outputs += 2 * BLOCK_BYTES) {
    // A last row that has no partner is worked out twice.
    const nextRow = rows > 1 ? columns * 4 : 0;
    const nextOutput = rows > 1 ? BLOCK_BYTES : 0;
    for (let quarter = 0; quarter < BLOCK_BYTES; quarter += 64) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      let aNext = a;
      let bNext = a;
      let cNext = a;
      let dNext = a;
      for (let cell = matrix, input = inputs + quarter; cell < matrix + columns * 4; cell += 4) {
        const gain = v128.load32_splat(cell);
        const next = v128.load32_splat(cell + nextRow);
        const w = v128.load(input);
        const x = v128.load(input, 16);
        const y = v128.load(input, 32);
        const z = v128.load(input, 48);
        a = multiplyAdd(w, gain, a);
        b = multiplyAdd(x, gain, b);
        c = multiplyAdd(y, gain, c);
        d = multiplyAdd(z, gain, d);
        aNext = multiplyAdd(w, next, aNext);
        bNext = multiplyAdd(x, next, bNext);
        cNext = multiplyAdd(y, next, cNext);
        dNext = multiplyAdd(z, next, dNext);
        input += BLOCK_BYTES;
      }
      storeFour(outputs + quarter, a, b, c, d);
      storeFour(outputs + quarter + nextOutput, aNext, bNext, cNext, dNext);
    }
  }
}

function storeFour(to: i32, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(to, a);
  v128.store(to, b, 16);
  v128.store(to, c, 32);
  v128.store(to, d, 48);
}
