import { addRamped, BLOCK_BYTES, QUARTER_BYTES, rampStart, stepOf } from './block';

export function clear(bus: i32, channels: i32): void {
  const zero = f32x4.splat(0);
  for (const end = bus + channels * BLOCK_BYTES; bus < end; bus += QUARTER_BYTES) {
    v128.store(bus, zero);
    v128.store(bus, zero, 16);
    v128.store(bus, zero, 32);
    v128.store(bus, zero, 48);
  }
}

/** `pairs` holds the addresses of an input and an output, `count` times. */
export function copy(pairs: i32, count: i32): void {
  for (const end = pairs + count * 8; pairs < end; pairs += 8) {
    const input = load<i32>(pairs);
    const output = load<i32>(pairs, 4);
    for (let at = 0; at < BLOCK_BYTES; at += QUARTER_BYTES) {
      v128.store(output + at, v128.load(input + at));
      v128.store(output + at, v128.load(input + at, 16), 16);
      v128.store(output + at, v128.load(input + at, 32), 32);
      v128.store(output + at, v128.load(input + at, 48), 48);
    }
  }
}

/** As `copy`, but adds. */
export function route(pairs: i32, count: i32): void {
  for (const end = pairs + count * 8; pairs < end; pairs += 8) {
    const input = load<i32>(pairs);
    const output = load<i32>(pairs, 4);
    for (let at = 0; at < BLOCK_BYTES; at += QUARTER_BYTES) {
      v128.store(output + at, f32x4.add(v128.load(output + at), v128.load(input + at)));
      v128.store(output + at, f32x4.add(v128.load(output + at, 16), v128.load(input + at, 16)), 16);
      v128.store(output + at, f32x4.add(v128.load(output + at, 32), v128.load(input + at, 32)), 32);
      v128.store(output + at, f32x4.add(v128.load(output + at, 48), v128.load(input + at, 48)), 48);
    }
  }
}

/** Returns the gains for the next four frames. */
function scaleVector(at: i32, gain: v128, rise: v128): v128 {
  v128.store(at, f32x4.mul(v128.load(at), gain));
  return f32x4.add(gain, rise);
}

function scaleOne(buffer: i32, from: f32, to: f32): void {
  const step = stepOf(from, to);
  const rise = f32x4.splat(step * 4);
  let gain = rampStart(from, step);
  for (let at = 0; at < BLOCK_BYTES; at += QUARTER_BYTES) {
    gain = inline.always(scaleVector(buffer + at, gain, rise));
    gain = inline.always(scaleVector(buffer + at + 16, gain, rise));
    gain = inline.always(scaleVector(buffer + at + 32, gain, rise));
    gain = inline.always(scaleVector(buffer + at + 48, gain, rise));
  }
}

// A gain comes by address, as the two floats at either end of the block: a float passed from
// JavaScript would be boxed on the heap.

export function scale(bus: i32, channels: i32, gain: i32): void {
  const from = load<f32>(gain);
  const to = load<f32>(gain, 4);
  if (from == 1 && to == 1) return;
  for (let c = 0; c < channels; c++) scaleOne(bus + c * BLOCK_BYTES, from, to);
}

export function addScaled(input: i32, output: i32, channels: i32, gain: i32): void {
  const from = load<f32>(gain);
  const step = stepOf(from, load<f32>(gain, 4));
  for (let at = 0; at < channels * BLOCK_BYTES; at += BLOCK_BYTES) {
    addRamped(input + at, output + at, from, step);
  }
}

/** Gives each channel its own gain: `gains` holds a pair for each. */
export function ramp(bus: i32, channels: i32, gains: i32): void {
  for (let c = 0; c < channels; c++, bus += BLOCK_BYTES, gains += 8) {
    const from = load<f32>(gains);
    const to = load<f32>(gains, 4);
    if (from == 0 && to == 0) clear(bus, 1);
    else if (from != 1 || to != 1) scaleOne(bus, from, to);
  }
}

/** Compares magnitudes as integers, which keeps their order and is quicker than a float max. */
function quarterPeaks(at: i32): v128 {
  const magnitude = i32x4.splat(0x7fffffff);
  return i32x4.max_s(
    i32x4.max_s(v128.and(v128.load(at), magnitude), v128.and(v128.load(at, 16), magnitude)),
    i32x4.max_s(v128.and(v128.load(at, 32), magnitude), v128.and(v128.load(at, 48), magnitude)),
  );
}

function peakBits(buffer: i32): i32 {
  let a = i32x4.max_s(
    i32x4.max_s(inline.always(quarterPeaks(buffer)), inline.always(quarterPeaks(buffer + 64))),
    i32x4.max_s(
      inline.always(quarterPeaks(buffer + 128)),
      inline.always(quarterPeaks(buffer + 192)),
    ),
  );
  a = i32x4.max_s(a, v128.shuffle<i32>(a, a, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.max_s(a, v128.shuffle<i32>(a, a, 1, 0, 3, 2)), 0);
}

/** Raises each channel's meter to its peak. */
export function peaks(bus: i32, channels: i32, meters: i32): void {
  for (let c = 0; c < channels; c++, meters += 4) {
    store<i32>(meters, max(load<i32>(meters), inline.always(peakBits(bus + c * BLOCK_BYTES))));
  }
}

/** Stores the peak of the whole bus at `result`. */
export function peak(bus: i32, channels: i32, result: i32): void {
  let bits = 0;
  for (let c = 0; c < channels; c++)
    bits = max(bits, inline.always(peakBits(bus + c * BLOCK_BYTES)));
  store<i32>(result, bits);
}

/**
 * Zeroes samples that are no number or so large that a sum could overflow, and returns whether
 * there were any. Also zeroes those so small that a product could be denormal, and so slow.
 */
export function sanitize(bus: i32, channels: i32): bool {
  const largest = f32x4.splat(1e20);
  const smallest = f32x4.splat(1e-25);
  let allGood = i32x4.splat(-1);
  for (const end = bus + channels * BLOCK_BYTES; bus < end; bus += 16) {
    const x = v128.load(bus);
    const size = f32x4.abs(x);
    const good = f32x4.le(size, largest);
    allGood = v128.and(allGood, good);
    v128.store(bus, v128.and(x, v128.and(good, f32x4.ge(size, smallest))));
  }
  return !i32x4.all_true(allGood);
}
