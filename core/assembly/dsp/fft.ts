// A complex FFT in place: `half` bytes of real parts, then as many of imaginary parts.
// Convolution only multiplies bin by bin, so the bins stay in the order the butterflies leave them.
// `twiddles` is laid out alike. The pass whose butterflies span n bytes finds its factors n bytes in.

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

/** One pass of decimation in frequency. A `span` of 8 stands for the last two. */
export function forwardPass(data: usize, half: usize, twiddles: usize, span: usize): void {
  const end = data + half;
  if (span < 16) {
    for (let at = data; at < end; at += 64) {
      transpose(at);
      transpose(at + half);
      radix4(at, at + half);
    }
    return;
  }
  for (let a = data; a < end; a += span) {
    for (let w = twiddles + span; w < twiddles + 2 * span; w += 16, a += 16) {
      const b = a + span;
      const cos = v128.load(w);
      const sin = v128.load(w + half);
      const aRe = v128.load(a);
      const aIm = v128.load(a + half);
      const bRe = v128.load(b);
      const bIm = v128.load(b + half);
      const re = f32x4.sub(aRe, bRe);
      const im = f32x4.sub(aIm, bIm);
      v128.store(a, f32x4.add(aRe, bRe));
      v128.store(a + half, f32x4.add(aIm, bIm));
      v128.store(b, f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin)));
      v128.store(b + half, f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos)));
    }
  }
}

/** Undoes `forwardPass`, but for its scale. */
export function inversePass(data: usize, half: usize, twiddles: usize, span: usize): void {
  const end = data + half;
  if (span < 16) {
    for (let at = data; at < end; at += 64) {
      radix4(at + half, at);
      transpose(at);
      transpose(at + half);
    }
    return;
  }
  for (let a = data; a < end; a += span) {
    for (let w = twiddles + span; w < twiddles + 2 * span; w += 16, a += 16) {
      const b = a + span;
      const cos = v128.load(w);
      const sin = v128.load(w + half);
      const re = f32x4.add(f32x4.mul(v128.load(b), cos), f32x4.mul(v128.load(b + half), sin));
      const im = f32x4.sub(f32x4.mul(v128.load(b + half), cos), f32x4.mul(v128.load(b), sin));
      const aRe = v128.load(a);
      const aIm = v128.load(a + half);
      v128.store(b, f32x4.sub(aRe, re));
      v128.store(b + half, f32x4.sub(aIm, im));
      v128.store(a, f32x4.add(aRe, re));
      v128.store(a + half, f32x4.add(aIm, im));
    }
  }
}

export function forward(data: usize, half: usize, twiddles: usize): void {
  for (let span = half >> 1; span >= 8; span >>= 1) forwardPass(data, half, twiddles, span);
}

/** Leaves the result too large by the number of points. */
export function inverse(data: usize, half: usize, twiddles: usize): void {
  for (let span: usize = 8; span < half; span <<= 1) inversePass(data, half, twiddles, span);
}
