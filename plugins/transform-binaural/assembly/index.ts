// Arguments named for data are byte addresses. src/kernels.ts describes each function.
import { forward, IMAGINARY } from './fft';

export { forward, inverse, prepare } from './fft';

const SPECTRUM: usize = 2 * IMAGINARY;
const BLOCK: usize = IMAGINARY / 2;

/** -300 dB. Below it, products would turn subnormal, which is very slow on x86. */
const SILENCE: f32 = 1e-15;

export function firstFreeByte(): usize {
  return __heap_base;
}

export function slide(window: usize): void {
  for (let at = window; at < window + BLOCK; at += 16) {
    v128.store(at, v128.load(at, BLOCK));
    v128.store(at, f32x4.splat(0), BLOCK);
  }
}

export function isSilent(window: usize): bool {
  let loud = f32x4.splat(0);
  for (let at = window; at < window + IMAGINARY; at += 16) {
    loud = v128.or(loud, f32x4.gt(f32x4.abs(v128.load(at)), f32x4.splat(SILENCE)));
  }
  return !v128.any_true(loud);
}

export function clear(spectrum: usize): void {
  for (let at = spectrum; at < spectrum + SPECTRUM; at += 16) v128.store(at, f32x4.splat(0));
}

export function analyse(window: usize, spectrum: usize): void {
  for (let k: usize = 0; k < IMAGINARY; k += 16) {
    v128.store(spectrum + k, v128.load(window + k));
    v128.store(spectrum + k, f32x4.splat(0), IMAGINARY);
  }
  forward(spectrum);
}

export function accumulate(
  sum: usize,
  history: usize,
  newest: usize,
  filter: usize,
  partitions: usize,
): void {
  let slot = newest;
  for (let h = filter; h < filter + partitions * SPECTRUM; h += SPECTRUM) {
    const x = history + slot * SPECTRUM;
    for (let k: usize = 0; k < IMAGINARY; k += 16) {
      const xRe = v128.load(x + k);
      const xIm = v128.load(x + k, IMAGINARY);
      const hRe = v128.load(h + k);
      const hIm = v128.load(h + k, IMAGINARY);
      const re = f32x4.sub(f32x4.mul(xRe, hRe), f32x4.mul(xIm, hIm));
      const im = f32x4.add(f32x4.mul(xRe, hIm), f32x4.mul(xIm, hRe));
      v128.store(sum + k, f32x4.add(v128.load(sum + k), re));
      v128.store(sum + k, f32x4.add(v128.load(sum + k, IMAGINARY), im), IMAGINARY);
    }
    slot = (slot == 0 ? partitions : slot) - 1;
  }
}

export function nearest(directions: usize, groups: i32, target: usize): i32 {
  const x = v128.load32_splat(target);
  const y = v128.load32_splat(target, 4);
  const z = v128.load32_splat(target, 8);
  let best = f32x4.splat(-2);
  let bestIndex = i32x4.splat(0);
  let index = i32x4(0, 1, 2, 3);
  for (let at = directions; at < directions + <usize>groups * 48; at += 48) {
    const flat = f32x4.add(f32x4.mul(v128.load(at), x), f32x4.mul(v128.load(at, 16), y));
    const cosine = f32x4.add(flat, f32x4.mul(v128.load(at, 32), z));
    bestIndex = v128.bitselect(index, bestIndex, f32x4.gt(cosine, best));
    best = f32x4.pmax(best, cosine);
    index = i32x4.add(index, i32x4.splat(4));
  }
  const lanes = memory.data(32, 16);
  v128.store(lanes, best);
  v128.store(lanes, bestIndex, 16);
  let winner = lanes;
  for (let lane = lanes + 4; lane < lanes + 16; lane += 4) {
    if (load<f32>(lane) > load<f32>(winner)) winner = lane;
  }
  return load<i32>(winner, 16);
}
