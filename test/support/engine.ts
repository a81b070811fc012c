import { Arena } from '../../core/src/engine/arena.js';
import { BlockTime } from '../../core/src/engine/time.js';
import { compileKernels } from '../../core/src/engine/kernels.js';
import { RATE } from './show.js';

const kernels = compileKernels();

export const inArena = <T>(construct: (arena: Arena) => T) => Arena.build(kernels, construct);

export const blockTime = () => new BlockTime({ sampleRate: RATE, smoothing: 20 });

/** Seeded numbers from -1 to 1. */
export function randomNumbers(seed: number) {
  let state = seed | 1;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) | 0) / 2 ** 31;
}
