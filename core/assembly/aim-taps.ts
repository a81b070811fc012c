// What a delay panner wrote is two rows, of gains and of delays. Each is padded with zeros to a whole
// number of vectors.

/** Turns seconds into frames, from 0 to `longest`. Returns false if a gain or a delay is no number. */
export function vetTaps(gains: i32, delays: i32, channels: i32, rate: f32, longest: f32): bool {
  // The largest gain is the same as in the mixer of gains.
  const largestGain = f32x4.splat(1e6);
  let good = i32x4.splat(-1);
  for (let at = 0; at < 4 * channels; at += 16) {
    const seconds = v128.load(delays + at);
    good = v128.and(good, f32x4.le(f32x4.abs(v128.load(gains + at)), largestGain));
    good = v128.and(good, f32x4.lt(f32x4.abs(seconds), f32x4.splat(Infinity)));
    const frames = f32x4.pmax(f32x4.splat(0), f32x4.mul(seconds, f32x4.splat(rate)));
    v128.store(delays + at, f32x4.pmin(frames, f32x4.splat(longest)));
  }
  return i32x4.all_true(good);
}

/** Whether a tap that sounds, and will, is more than `reach` frames from its new delay. */
export function isBeyond(taps: i32, gains: i32, delays: i32, channels: i32, reach: i32): bool {
  const zero = f32x4.splat(0);
  let beyond = i32x4.splat(0);
  for (let at = 0; at < 4 * channels; at += 16) {
    const apart = f32x4.abs(f32x4.sub(v128.load(delays + at), v128.load(taps + 4 * channels + at)));
    const sounds = v128.and(
      f32x4.ne(v128.load(gains + at), zero),
      f32x4.ne(v128.load(taps + at), zero),
    );
    beyond = v128.or(beyond, v128.and(sounds, f32x4.gt(apart, f32x4.splat(<f32>reach))));
  }
  return v128.any_true(beyond);
}
