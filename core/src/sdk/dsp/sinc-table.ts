import { BLOCK_FRAMES } from '../units.js';
import type { Address, DspMemory } from './kernels.js';

/** As in core/assembly/dsp/moving-delay.ts. */
export const TAPS = 16;
/** Taking the nearest errs by -83 dB at 1 kHz, and is twice as fast as blending two. */
const PHASES = 512;
/** Kaiser's β: the window's own errors stay 70 dB down to a third of the sample rate. */
const BETA = 7.8;

function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; k < 25; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

/** The weights for a place that lies a fraction past the middle tap. They sum to 1. */
function weightsAt(fraction: number): number[] {
  const weights = Array.from({ length: TAPS }, (_, tap) => {
    const x = tap - (TAPS / 2 - 1) - fraction;
    if (Number.isInteger(x)) return Number(x === 0);
    const window = bessel(BETA * Math.sqrt(1 - ((2 * x) / TAPS) ** 2)) / bessel(BETA);
    return (window * Math.sin(Math.PI * x)) / (Math.PI * x);
  });
  const sum = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / sum);
}

/** The table that `readLine` takes, and a block to work in. */
export interface Workplace {
  readonly sinc: Address;
  readonly block: Float32Array;
}

let workplaces: WeakMap<DspMemory, Workplace> | undefined;

/** All lines in a memory share one, so that it stays in the cache. */
export function workplaceIn(memory: DspMemory): Workplace {
  const known = (workplaces ??= new WeakMap()).get(memory);
  if (known) return known;
  const table = memory.floats(TAPS * (PHASES + 1));
  for (let phase = 0; phase < PHASES; phase++) table.set(weightsAt(phase / PHASES), TAPS * phase);
  const made = { sinc: table.byteOffset, block: memory.floats(BLOCK_FRAMES) };
  workplaces.set(memory, made);
  return made;
}
