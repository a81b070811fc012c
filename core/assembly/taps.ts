import { BLOCK_BYTES, multiplyAdd, QUARTER_BYTES, rampStart, stepOf } from './block';

// In step with engine/delay-stage.ts. A line is a power of two of frames, and its first two blocks
// stand again after its last, so that no read has to wrap. A set of taps is four rows: each output's gain
// and delay in frames, then the gain and the delay that it is moving to.

/** Puts a block into a line at `head`. */
export function feedLine(input: i32, line: i32, length: i32, head: i32): void {
  for (let at = 0; at < BLOCK_BYTES; at += 16) {
    const samples = v128.load(input + at);
    v128.store(line + 4 * head + at, samples);
    if (head < 128) v128.store(line + 4 * (length + head) + at, samples);
  }
}

/**
 * Adds four frames, each from the cubic through four samples (Lagrange's, in Newton's form). `t` is
 * counted from the second sample.
 */
function addVector(samples: i32, output: i32, t: v128, gain: v128): void {
  const b = v128.load(samples, 4);
  const c = v128.load(samples, 8);
  const slope = f32x4.sub(c, b);
  const bend = f32x4.sub(slope, f32x4.sub(b, v128.load(samples)));
  const twist = f32x4.sub(f32x4.sub(f32x4.sub(v128.load(samples, 12), c), slope), bend);
  const third = f32x4.splat(<f32>(1.0 / 3.0));
  const curve = multiplyAdd(twist, multiplyAdd(t, third, third), bend);
  const rise = multiplyAdd(curve, multiplyAdd(t, f32x4.splat(0.5), f32x4.splat(-0.5)), slope);
  v128.store(output, multiplyAdd(multiplyAdd(rise, t, b), gain, v128.load(output)));
}

/** Adds a quarter of a block, along which `t` and the gain rise by the vector. */
function addQuarter(
  samples: i32,
  output: i32,
  t: v128,
  rise: v128,
  gain: v128,
  louder: v128,
): void {
  inline.always(addVector(samples, output, t, gain));
  t = f32x4.add(t, rise);
  gain = f32x4.add(gain, louder);
  inline.always(addVector(samples + 16, output + 16, t, gain));
  t = f32x4.add(t, rise);
  gain = f32x4.add(gain, louder);
  inline.always(addVector(samples + 32, output + 32, t, gain));
  inline.always(addVector(samples + 48, output + 48, f32x4.add(t, rise), f32x4.add(gain, louder)));
}

/** The whole part of a delay. Under 2, the last of the four samples would not be written yet. */
function wholeOf(delay: f32): i32 {
  return max(<i32>delay + 1, 2);
}

/**
 * Vector loads need samples that lie in a row, so the whole part of the delay is held for a while.
 * The cubic stays true for a frame beyond its middle: a delay may move 2 frames while it is held.
 * So a slow tap holds it for the block, which takes a third less time, and a fast one for a quarter.
 */
// prettier-ignore
function addTap(
  line: i32, mask: i32, head: i32, output: i32,
  gainFrom: f32, gainTo: f32, delay: f32, delayTo: f32,
): void {
  const gainStep = stepOf(gainFrom, gainTo);
  const drift = stepOf(delay, delayTo);
  const rise = f32x4.splat(-4 * drift);
  const louder = f32x4.splat(4 * gainStep);
  const quarterLouder = f32x4.splat(16 * gainStep);
  let gain = rampStart(gainFrom, gainStep);
  if (abs(delayTo - delay) <= 2) {
    const whole = inline.always(wholeOf(delay + 32 * drift));
    const samples = line + 4 * ((head - whole - 1) & mask);
    const quarterRise = f32x4.splat(-16 * drift);
    let t = rampStart(<f32>whole - delay, -drift);
    inline.always(addQuarter(samples, output, t, rise, gain, louder));
    t = f32x4.add(t, quarterRise);
    gain = f32x4.add(gain, quarterLouder);
    inline.always(addQuarter(samples + 64, output + 64, t, rise, gain, louder));
    t = f32x4.add(t, quarterRise);
    gain = f32x4.add(gain, quarterLouder);
    inline.always(addQuarter(samples + 128, output + 128, t, rise, gain, louder));
    t = f32x4.add(t, quarterRise);
    gain = f32x4.add(gain, quarterLouder);
    inline.always(addQuarter(samples + 192, output + 192, t, rise, gain, louder));
    return;
  }
  for (const end = output + BLOCK_BYTES; output < end; output += QUARTER_BYTES, head += 16) {
    const whole = inline.always(wholeOf(delay + 8 * drift));
    const samples = line + 4 * ((head - whole - 1) & mask);
    const t = rampStart(<f32>whole - delay, -drift);
    inline.always(addQuarter(samples, output, t, rise, gain, louder));
    gain = f32x4.add(gain, quarterLouder);
    delay += 16 * drift;
  }
}

/** Adds a line to every output, and moves its taps one of `blocks` equal steps to their targets. */
// prettier-ignore
export function addTaps(
  line: i32, length: i32, head: i32, taps: i32, blocks: i32, outputs: i32, channels: i32,
): void {
  const row = 4 * channels;
  const share = <f32>1 / <f32>blocks;
  for (const end = taps + row; taps < end; taps += 4, outputs += BLOCK_BYTES) {
    const gain = load<f32>(taps);
    const gainAim = load<f32>(taps + 2 * row);
    if (gain == 0 && gainAim == 0) continue;
    // A tap that comes in starts at its delay, and one that goes out stays at its own.
    const delay = load<f32>(taps + (gain == 0 ? 3 * row : row));
    const delayAim = gainAim == 0 ? delay : load<f32>(taps + 3 * row);
    const gainTo = blocks > 1 ? gain + (gainAim - gain) * share : gainAim;
    const delayTo = blocks > 1 ? delay + (delayAim - delay) * share : delayAim;
    store<f32>(taps, gainTo);
    store<f32>(taps + row, delayTo);
    inline.always(addTap(line, length - 1, head, outputs, gain, gainTo, delay, delayTo));
  }
}
