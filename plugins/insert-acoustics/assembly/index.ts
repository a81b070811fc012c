// A filter is 36 floats: a section's corner, its share of the past and the gain of the whole; the
// same three for the end of the coming block; each section's memory; and room for six vectors.
const NEXT: usize = 12;
const MEMORY: usize = 24;
const VECTORS: usize = 48;
const SECTIONS: usize = 6;

/** Below -400 dB a memory's products would be subnormal, and many times slower. */
const SILENCE: f32 = 1e-20;

/** Four steps of a one-pole low-pass at once, as a prefix sum. `last` is the step before, in each lane. */
function lowpass(x: v128, last: v128, pull: v128, powers: v128, pole: v128, square: v128): v128 {
  const zero = f32x4.splat(0);
  let sum = f32x4.mul(x, pull);
  sum = f32x4.add(sum, f32x4.mul(pole, v128.shuffle<f32>(zero, sum, 3, 4, 5, 6)));
  sum = f32x4.add(sum, f32x4.mul(square, v128.shuffle<f32>(zero, sum, 2, 3, 4, 5)));
  return f32x4.add(sum, f32x4.mul(powers, last));
}

/** Two sections at a time: more would not stay in registers, and one alone waits for its own memory. */
function twoSections(block: usize, end: usize, memory: usize, vectors: usize): void {
  const pulls = v128.load(vectors);
  const pole = v128.load(vectors, 16);
  const square = v128.load(vectors, 32);
  const powers = v128.load(vectors, 48);
  const rises = v128.load(vectors, 64);
  let past = v128.load(vectors, 80);
  let first = v128.load32_splat(memory);
  let second = v128.load32_splat(memory, 4);
  let at = block;
  for (; at + 16 <= end; at += 16) {
    let x = v128.load(at);
    const a = inline.always(lowpass(x, first, pulls, powers, pole, square));
    x = f32x4.add(x, f32x4.mul(past, f32x4.sub(v128.shuffle<f32>(first, a, 3, 4, 5, 6), x)));
    const b = inline.always(lowpass(x, second, pulls, powers, pole, square));
    x = f32x4.add(x, f32x4.mul(past, f32x4.sub(v128.shuffle<f32>(second, b, 3, 4, 5, 6), x)));
    v128.store(at, x);
    first = v128.shuffle<f32>(a, a, 3, 3, 3, 3);
    second = v128.shuffle<f32>(b, b, 3, 3, 3, 3);
    past = f32x4.add(past, rises);
  }
  v128.store32_lane(memory, first, 0);
  v128.store32_lane(memory, second, 0, 4);
  const pull = load<f32>(vectors);
  const rise = load<f32>(vectors, 64) / 4;
  for (let share = f32x4.extract_lane(past, 0); at < end; at += 4, share += rise) {
    for (let held = memory; held < memory + 8; held += 4) {
      const gap = load<f32>(held) - load<f32>(at);
      store<f32>(held, load<f32>(held) - pull * gap);
      store<f32>(at, load<f32>(at) + share * gap);
    }
  }
}

/** Left as values, V8 would work these out again inside the loop, which costs a quarter. */
function storeVectors(vectors: usize, pull: f32, past: f32, rise: f32): void {
  const p: f32 = 1 - pull;
  v128.store(vectors, f32x4.splat(pull));
  v128.store(vectors, f32x4.splat(p), 16);
  v128.store(vectors, f32x4.splat(p * p), 32);
  v128.store(vectors, f32x4(p, p * p, p * p * p, p * p * p * p), 48);
  v128.store(vectors, f32x4.splat(4 * rise), 64);
  v128.store(vectors, f32x4(past + rise, past + 2 * rise, past + 3 * rise, past + 4 * rise), 80);
}

/**
 * Filters a block in place, through trapezoidal one-pole shelves, and ramps to the next settings.
 * Returns whether it remembers any sound.
 */
export function absorb(block: usize, frames: i32, filter: usize): bool {
  const end = block + 4 * frames;
  // The mean corner serves for the whole block. It only steers the memories, so its steps make no click.
  const pull = load<f32>(filter) + load<f32>(filter, NEXT);
  const past = load<f32>(filter, 4);
  const pastRise = (load<f32>(filter, NEXT + 4) - past) / <f32>frames;
  storeVectors(filter + VECTORS, pull, past, pastRise);
  let rings = false;
  for (let memory = filter + MEMORY; memory < filter + MEMORY + 4 * SECTIONS; memory += 8) {
    twoSections(block, end, memory, filter + VECTORS);
    if (abs(load<f32>(memory)) + abs(load<f32>(memory, 4)) > SILENCE) rings = true;
    else store<u64>(memory, 0);
  }
  const gain = load<f32>(filter, 8);
  const rise = (load<f32>(filter, NEXT + 8) - gain) / <f32>frames;
  let gains = f32x4.add(f32x4.splat(gain), f32x4.mul(f32x4.splat(rise), f32x4(1, 2, 3, 4)));
  for (let at = block; at < end; at += 16) {
    v128.store(at, f32x4.mul(v128.load(at), gains));
    gains = f32x4.add(gains, f32x4.splat(4 * rise));
  }
  for (let at = filter; at < filter + NEXT; at += 4) store<f32>(at, load<f32>(at, NEXT));
  return rings;
}
