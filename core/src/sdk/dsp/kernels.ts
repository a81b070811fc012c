import { createRequire } from 'node:module';
import { KernelPool, type KernelMemory } from './kernel-pool.js';

export type Address = number;
type Bytes = number;

/** The exports of core/assembly/dsp, where each is described. */
export interface DspKernels {
  forward(data: Address, half: Bytes, twiddles: Address): void;
  inverse(data: Address, half: Bytes, twiddles: Address): void;
  forwardPass(data: Address, half: Bytes, twiddles: Address, span: Bytes): void;
  inversePass(data: Address, half: Bytes, twiddles: Address, span: Bytes): void;
  feedLine(block: Address, frames: number, line: Address, size: number, head: number): 0 | 1;
  readLine(
    block: Address,
    frames: number,
    line: Address,
    size: number,
    head: number,
    tap: Address,
    sinc: Address,
    adds: 0 | 1,
  ): void;
  admit(block: Address): 0 | 1;
  addBlock(from: Address, to: Address): void;
  clear(data: Address, bytes: Bytes): void;
  fold(older: Address, newer: Address, data: Address, half: Bytes, twist: Address): void;
  unfold(data: Address, newer: Address, half: Bytes, twist: Address): void;
  accumulate(
    sum: Address,
    half: Bytes,
    filter: Address,
    count: number,
    ring: Address,
    slots: number,
    slot: number,
  ): void;
}

export type DspMemory = KernelMemory<DspKernels>;

let pool: KernelPool<DspKernels> | undefined;

/** As `KernelPool.build`. A show that uses none of the kernels never reads them. */
export function withKernels<T>(construct: (memory: DspMemory) => T): T {
  pool ??= new KernelPool(createRequire(import.meta.url).resolve('@periphon/core/dsp.wasm'));
  return pool.build(construct);
}

/** The table that the FFT kernels take. */
export function twiddlesFor(memory: DspMemory, size: number): Address {
  const table = memory.floats(2 * size);
  for (let span = 4; span < size; span *= 2) {
    for (let k = 0; k < span; k++) {
      table[span + k] = Math.cos((Math.PI * k) / span);
      table[size + span + k] = -Math.sin((Math.PI * k) / span);
    }
  }
  return table.byteOffset;
}
