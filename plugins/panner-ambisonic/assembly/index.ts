/** Eight vectors of sums, which stay in registers. */
const TILE_BYTES: usize = 128;

/**
 * Multiplies planar float32 channels, `stride` bytes apart, by a sparse matrix. `rows` holds, for
 * each output, the address at which its cells end. A cell is an input's address and a gain.
 * `stride` is a multiple of 32 frames.
 */
export function multiply(
  rows: usize,
  outputCount: u32,
  cells: usize,
  outputs: usize,
  stride: usize,
): void {
  for (let row: u32 = 0; row < outputCount; row++, outputs += stride) {
    const end = <usize>load<u32>(rows + 4 * row);
    for (let tile: usize = 0; tile < stride; tile += TILE_BYTES) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      let e = a;
      let f = a;
      let g = a;
      let h = a;
      for (let cell = cells; cell < end; cell += 8) {
        const input = <usize>load<u32>(cell) + tile;
        const gain = v128.load_splat<f32>(cell, 4);
        a = f32x4.add(a, f32x4.mul(gain, v128.load(input)));
        b = f32x4.add(b, f32x4.mul(gain, v128.load(input, 16)));
        c = f32x4.add(c, f32x4.mul(gain, v128.load(input, 32)));
        d = f32x4.add(d, f32x4.mul(gain, v128.load(input, 48)));
        e = f32x4.add(e, f32x4.mul(gain, v128.load(input, 64)));
        f = f32x4.add(f, f32x4.mul(gain, v128.load(input, 80)));
        g = f32x4.add(g, f32x4.mul(gain, v128.load(input, 96)));
        h = f32x4.add(h, f32x4.mul(gain, v128.load(input, 112)));
      }
      const output = outputs + tile;
      v128.store(output, a);
      v128.store(output, b, 16);
      v128.store(output, c, 32);
      v128.store(output, d, 48);
      v128.store(output, e, 64);
      v128.store(output, f, 80);
      v128.store(output, g, 96);
      v128.store(output, h, 112);
    }
    cells = end;
  }
}
