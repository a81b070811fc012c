// A complex FFT of 128 points, in place: 128 real parts, then 128 imaginary parts.
// Convolution only multiplies bin by bin, so the bins stay in the order the butterflies leave them.

/** Bytes from a real part to its imaginary part. */
export const IMAGINARY: usize = 512;

/** Laid out like a spectrum. The stage whose butterflies span n bytes finds its factors n bytes in. */
const TWIDDLES = memory.data(1024, 16);

export function prepare(): void {
  for (let span = 4; span <= 64; span <<= 1) {
    for (let k = 0; k < span; k++) {
      const angle = (-Math.PI * k) / span;
      store<f32>(TWIDDLES + 4 * (span + k), <f32>Math.cos(angle));
      store<f32>(TWIDDLES + 4 * (span + k), <f32>Math.sin(angle), IMAGINARY);
    }
  }
}

/** Turns four neighbouring vectors on their side, so that the last two stages work across vectors. */
function transpose(at: usize): void {
  const a = v128.load(at);
  const b = v128.load(at, 16);
  const c = v128.load(at, 32);
  const d = v128.load(at, 48);
  const ab01 = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const ab23 = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cd01 = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cd23 = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(at, v128.shuffle<f32>(ab01, cd01, 0, 1, 4, 5));
  v128.store(at, v128.shuffle<f32>(ab01, cd01, 2, 3, 6, 7), 16);
  v128.store(at, v128.shuffle<f32>(ab23, cd23, 0, 1, 4, 5), 32);
  v128.store(at, v128.shuffle<f32>(ab23, cd23, 2, 3, 6, 7), 48);
}

/** Four 4-point transforms at once. With `re` and `im` exchanged it is its own inverse. */
function radix4(re: usize, im: usize): void {
  const evenRe = f32x4.add(v128.load(re), v128.load(re, 32));
  const evenIm = f32x4.add(v128.load(im), v128.load(im, 32));
  const oddRe = f32x4.add(v128.load(re, 16), v128.load(re, 48));
  const oddIm = f32x4.add(v128.load(im, 16), v128.load(im, 48));
  const evenGapRe = f32x4.sub(v128.load(re), v128.load(re, 32));
  const evenGapIm = f32x4.sub(v128.load(im), v128.load(im, 32));
  const oddGapRe = f32x4.sub(v128.load(re, 16), v128.load(re, 48));
  const oddGapIm = f32x4.sub(v128.load(im, 16), v128.load(im, 48));
  v128.store(re, f32x4.add(evenRe, oddRe));
  v128.store(im, f32x4.add(evenIm, oddIm));
  v128.store(re, f32x4.add(evenGapRe, oddGapIm), 16);
  v128.store(im, f32x4.sub(evenGapIm, oddGapRe), 16);
  v128.store(re, f32x4.sub(evenRe, oddRe), 32);
  v128.store(im, f32x4.sub(evenIm, oddIm), 32);
  v128.store(re, f32x4.sub(evenGapRe, oddGapIm), 48);
  v128.store(im, f32x4.add(evenGapIm, oddGapRe), 48);
}

/** Decimation in frequency. */
export function forward(data: usize): void {
  const end = data + IMAGINARY;
  for (let span: usize = 256; span >= 16; span >>= 1) {
    for (let k: usize = 0; k < span; k += 16) {
      const cos = v128.load(TWIDDLES + span + k);
      const sin = v128.load(TWIDDLES + span + k, IMAGINARY);
      for (let a = data + k; a < end; a += 2 * span) {
        const b = a + span;
        const aRe = v128.load(a);
        const aIm = v128.load(a, IMAGINARY);
        const bRe = v128.load(b);
        const bIm = v128.load(b, IMAGINARY);
        const re = f32x4.sub(aRe, bRe);
        const im = f32x4.sub(aIm, bIm);
        v128.store(a, f32x4.add(aRe, bRe));
        v128.store(a, f32x4.add(aIm, bIm), IMAGINARY);
        v128.store(b, f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin)));
        v128.store(b, f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos)), IMAGINARY);
      }
    }
  }
  for (let at = data; at < end; at += 64) {
    transpose(at);
    transpose(at + IMAGINARY);
    radix4(at, at + IMAGINARY);
  }
}

/** Undoes `forward` step by step, and leaves the result 128 times too large. */
export function inverse(data: usize): void {
  const end = data + IMAGINARY;
  for (let at = data; at < end; at += 64) {
    radix4(at + IMAGINARY, at);
    transpose(at);
    transpose(at + IMAGINARY);
  }
  for (let span: usize = 16; span <= 256; span <<= 1) {
    for (let k: usize = 0; k < span; k += 16) {
      const cos = v128.load(TWIDDLES + span + k);
      const sin = v128.load(TWIDDLES + span + k, IMAGINARY);
      for (let a = data + k; a < end; a += 2 * span) {
        const b = a + span;
        const re = f32x4.add(f32x4.mul(v128.load(b), cos), f32x4.mul(v128.load(b, IMAGINARY), sin));
        const im = f32x4.sub(f32x4.mul(v128.load(b, IMAGINARY), cos), f32x4.mul(v128.load(b), sin));
        v128.store(b, f32x4.sub(v128.load(a), re));
        v128.store(b, f32x4.sub(v128.load(a, IMAGINARY), im), IMAGINARY);
        v128.store(a, f32x4.add(v128.load(a), re));
        v128.store(a, f32x4.add(v128.load(a, IMAGINARY), im), IMAGINARY);
      }
    }
  }
}
