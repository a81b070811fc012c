// A line is a ring of `size` frames, a power of two, whose first `TAPS` are repeated after its end.
const TAPS: i32 = 16;
const PHASE_BITS: i32 = 9;

/** Below -400 dB a sample's products would be subnormal. */
const SILENCE: f32 = 1e-20;

/** Returns whether the block has any sound. */
export function feedLine(block: usize, frames: i32, line: usize, size: i32, head: i32): bool {
  let heard = i32x4.splat(0);
  let i = 0;
  for (; head >= TAPS && head + frames <= size && i + 4 <= frames; i += 4) {
    const samples = v128.load(block + 4 * i);
    const loud = f32x4.gt(f32x4.abs(samples), f32x4.splat(SILENCE));
    v128.store(line + 4 * (head + i), v128.and(samples, loud));
    heard = v128.or(heard, loud);
  }
  let sounds = v128.any_true(heard);
  for (; i < frames; i++) {
    const sample = load<f32>(block + 4 * i);
    const at = (head + i) & (size - 1);
    const kept: f32 = abs(sample) > SILENCE ? sample : 0;
    store<f32>(line + 4 * at, kept);
    if (at < TAPS) store<f32>(line + 4 * (at + size), kept);
    if (kept != 0) sounds = true;
  }
  return sounds;
}

/** Four numbers whose sum is the line at `place`, which has 32 bits of fraction. */
function interpolate(line: usize, mask: i32, place: i64, sinc: usize): v128 {
  const x = line + 4 * ((<i32>(place >> 32)) & mask);
  const row = sinc + 4 * TAPS * ((<u32>place) >> (32 - PHASE_BITS));
  return f32x4.add(
    f32x4.add(
      f32x4.mul(v128.load(x), v128.load(row)),
      f32x4.mul(v128.load(x, 16), v128.load(row, 16)),
    ),
    f32x4.add(
      f32x4.mul(v128.load(x, 32), v128.load(row, 32)),
      f32x4.mul(v128.load(x, 48), v128.load(row, 48)),
    ),
  );
}

function addPairs(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

/**
 * Writes what a moving tap reads to a block, or adds it. `tap` holds four doubles, which it advances:
 * the delay and its change a frame, then the gain and its change. `sinc` has a row of `TAPS` weights
 * for each phase between two samples, and then one more to work in.
 */
export function readLine(
  block: usize,
  frames: i32,
  line: usize,
  size: i32,
  head: i32,
  tap: usize,
  sinc: usize,
  adds: bool,
): void {
  const delay = load<f64>(tap);
  const speed = load<f64>(tap, 8);
  const gain = load<f64>(tap, 16);
  const rise = load<f64>(tap, 24);
  const one: f64 = 4294967296.0;
  const stride: f64 = (1.0 - speed) * one;
  const start: f64 = (<f64>(head + size - TAPS / 2) - delay) * one;
  const step = <i64>stride;
  // Half a phase is added, so that the nearest is taken.
  let place = <i64>start + (1 << (31 - PHASE_BITS));
  const sums = sinc + ((4 * TAPS) << PHASE_BITS);
  const kept = i32x4.splat(adds ? -1 : 0);
  const rises = f32x4.splat(<f32>rise);
  let gains = f32x4.add(f32x4.splat(<f32>gain), f32x4.mul(rises, f32x4(1, 2, 3, 4)));
  for (let at = block; at < block + 4 * frames; at += 16) {
    // V8 makes all its loads before it multiplies, and would spill most of the 32. A store stops that.
    v128.store(sums, inline.always(interpolate(line, size - 1, (place += step), sinc)));
    v128.store(sums, inline.always(interpolate(line, size - 1, (place += step), sinc)), 16);
    v128.store(sums, inline.always(interpolate(line, size - 1, (place += step), sinc)), 32);
    const last = inline.always(interpolate(line, size - 1, (place += step), sinc));
    const front = inline.always(addPairs(v128.load(sums), v128.load(sums, 16)));
    const back = inline.always(addPairs(v128.load(sums, 32), last));
    const values = inline.always(addPairs(front, back));
    v128.store(at, f32x4.add(v128.and(v128.load(at), kept), f32x4.mul(values, gains)));
    gains = f32x4.add(gains, f32x4.mul(rises, f32x4.splat(4)));
  }
  store<f64>(tap, delay + speed * frames);
  store<f64>(tap, gain + rise * frames, 16);
}
