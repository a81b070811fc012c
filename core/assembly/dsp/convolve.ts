// Two partitions of real samples are folded into one of complex numbers, and twisted by a quarter
// turn along it (right-angle convolution, after Crandall and Fagin, 1994). A product of spectra is
// then a convolution of the samples, for half the work of a plain complex FFT and with no sorting.

const BLOCK_BYTES: usize = 256;
/** -300 dB. Below it, products would turn subnormal, which is very slow on x86. */
const SILENCE: f32 = 1e-15;

/** Zeroes the samples of a block that are as good as silent. Returns whether any is left. */
export function admit(block: usize): bool {
  let any = f32x4.splat(0);
  for (let at = block; at < block + BLOCK_BYTES; at += 16) {
    const loud = f32x4.gt(f32x4.abs(v128.load(at)), f32x4.splat(SILENCE));
    v128.store(at, v128.and(v128.load(at), loud));
    any = v128.or(any, loud);
  }
  return v128.any_true(any);
}

export function addBlock(from: usize, to: usize): void {
  for (let k: usize = 0; k < BLOCK_BYTES; k += 16)
    v128.store(to + k, f32x4.add(v128.load(to + k), v128.load(from + k)));
}

export function clear(data: usize, bytes: usize): void {
  for (let at = data; at < data + bytes; at += 16) v128.store(at, f32x4.splat(0));
}

export function fold(older: usize, newer: usize, data: usize, half: usize, twist: usize): void {
  for (let k: usize = 0; k < half; k += 16) {
    const re = v128.load(older + k);
    const im = v128.load(newer + k);
    const cos = v128.load(twist + k);
    const sin = v128.load(twist + half + k);
    v128.store(data + k, f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin)));
    v128.store(data + half + k, f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos)));
  }
}

/** Gives back the newer partition alone: the older has wrapped round, and is of no use. */
export function unfold(data: usize, newer: usize, half: usize, twist: usize): void {
  for (let k: usize = 0; k < half; k += 16) {
    const kept = f32x4.mul(v128.load(data + half + k), v128.load(twist + k));
    const turned = f32x4.mul(v128.load(data + k), v128.load(twist + half + k));
    v128.store(newer + k, f32x4.sub(kept, turned));
  }
}

/**
 * Adds the products of `count` spectra of a filter, in order, and as many of a ring of `slots`,
 * from `slot` backward.
 */
export function accumulate(
  sum: usize,
  half: usize,
  filter: usize,
  count: usize,
  ring: usize,
  slots: usize,
  slot: usize,
): void {
  for (let h = filter; h < filter + 2 * half * count; h += 2 * half) {
    const x = ring + 2 * half * slot;
    for (let k: usize = 0; k < half; k += 16) {
      const xRe = v128.load(x + k);
      const xIm = v128.load(x + half + k);
      const hRe = v128.load(h + k);
      const hIm = v128.load(h + half + k);
      const re = f32x4.sub(f32x4.mul(xRe, hRe), f32x4.mul(xIm, hIm));
      const im = f32x4.add(f32x4.mul(xRe, hIm), f32x4.mul(xIm, hRe));
      v128.store(sum + k, f32x4.add(v128.load(sum + k), re));
      v128.store(sum + half + k, f32x4.add(v128.load(sum + half + k), im));
    }
    slot = (slot == 0 ? slots : slot) - 1;
  }
}
