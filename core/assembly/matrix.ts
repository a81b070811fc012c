import { BLOCK_BYTES, multiplyAdd } from './block';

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
