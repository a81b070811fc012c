import { BLOCK_BYTES } from './block';

/**
 * Writes 64 frames of `count` channels, whose addresses `table` holds. Four channels at a time
 * go through a transpose.
 */
export function interleave(table: i32, count: i32, output: i32): void {
  const stride = count * 4;
  let c = 0;
  for (; c + 4 <= count; c += 4, table += 16) {
    const first = load<i32>(table);
    const second = load<i32>(table, 4);
    const third = load<i32>(table, 8);
    const fourth = load<i32>(table, 12);
    let to = output + c * 4;
    for (let at = 0; at < BLOCK_BYTES; at += 16, to += stride * 4) {
      const w = v128.load(first + at);
      const x = v128.load(second + at);
      const y = v128.load(third + at);
      const z = v128.load(fourth + at);
      const wx01 = v128.shuffle<f32>(w, x, 0, 4, 1, 5);
      const yz01 = v128.shuffle<f32>(y, z, 0, 4, 1, 5);
      const wx23 = v128.shuffle<f32>(w, x, 2, 6, 3, 7);
      const yz23 = v128.shuffle<f32>(y, z, 2, 6, 3, 7);
      v128.store(to, v128.shuffle<i64>(wx01, yz01, 0, 2));
      v128.store(to + stride, v128.shuffle<i64>(wx01, yz01, 1, 3));
      v128.store(to + stride * 2, v128.shuffle<i64>(wx23, yz23, 0, 2));
      v128.store(to + stride * 3, v128.shuffle<i64>(wx23, yz23, 1, 3));
    }
  }
  for (; c < count; c++, table += 4) {
    const input = load<i32>(table);
    for (let i = 0; i < 64; i++) {
      store<f32>(output + c * 4 + i * stride, load<f32>(input + i * 4));
    }
  }
}
