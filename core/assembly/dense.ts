import { BLOCK_BYTES, multiplyAdd } from './block';

export const BATCH = 4;

/**
 * Adds four sources to every channel, with their gains held in registers. For each source `batch`
 * holds the address of its buffer in 16 bytes, then a row of gains, and a row of how far they rise
 * in four frames. Holding the sums instead needs more registers than V8 has, and is slower.
 */
export function addDense(batch: i32, row: i32, outputs: i32, channels: i32): void {
  const record = 16 + 2 * row;
  const rises = f32x4(0, 0.25, 0.5, 0.75);
  const a = load<i32>(batch);
  const b = load<i32>(batch + record);
  const c = load<i32>(batch + 2 * record);
  const d = load<i32>(batch + 3 * record);
  for (const end = batch + 4 * channels; batch < end; batch += 4, outputs += BLOCK_BYTES) {
    const aRise = v128.load32_splat(batch + row, 16);
    let aGain = multiplyAdd(aRise, rises, v128.load32_splat(batch, 16));
    const bRise = v128.load32_splat(batch + record + row, 16);
    let bGain = multiplyAdd(bRise, rises, v128.load32_splat(batch + record, 16));
    const cRise = v128.load32_splat(batch + 2 * record + row, 16);
    let cGain = multiplyAdd(cRise, rises, v128.load32_splat(batch + 2 * record, 16));
    const dRise = v128.load32_splat(batch + 3 * record + row, 16);
    let dGain = multiplyAdd(dRise, rises, v128.load32_splat(batch + 3 * record, 16));
    for (let at = 0; at < BLOCK_BYTES; at += 16) {
      let sum = v128.load(outputs + at);
      sum = multiplyAdd(v128.load(a + at), aGain, sum);
      sum = multiplyAdd(v128.load(b + at), bGain, sum);
      sum = multiplyAdd(v128.load(c + at), cGain, sum);
      sum = multiplyAdd(v128.load(d + at), dGain, sum);
      v128.store(outputs + at, sum);
      aGain = f32x4.add(aGain, aRise);
      bGain = f32x4.add(bGain, bRise);
      cGain = f32x4.add(cGain, cRise);
      dGain = f32x4.add(dGain, dRise);
    }
  }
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
        a = multiplyAdd(v128.load(input), gain, a);
        b = multiplyAdd(v128.load(input, 16), gain, b);
        c = multiplyAdd(v128.load(input, 32), gain, c);
        d = multiplyAdd(v128.load(input, 48), gain, d);
      }
      const to = outputs + r * BLOCK_BYTES + quarter;
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
      v128.store(to, d, 48);
    }
  }
}
