import { KernelPool } from 'periphon/sdk';

/** The exports of ../assembly, where each is described. */
export interface Kernels {
  peak(samples: number, channels: number, result: number): void;
  limit(samples: number, channels: number, state: number): void;
}

export const pool = new KernelPool<Kernels>(new URL('../dist/kernels.wasm', import.meta.url));
