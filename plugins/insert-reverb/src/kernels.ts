import { KernelPool, type Frames, type KernelMemory } from 'periphon/sdk';

/** How many loops the network has. */
export const ORDER = 32;

type Address = number;
type Bytes = number;

/** The exports of ../assembly, where each is described. */
export interface Kernels {
  write(
    rows: Address,
    lines: Address,
    count: number,
    stride: Bytes,
    head: Bytes,
    size: Bytes,
  ): void;
  addTaps(
    table: Address,
    count: number,
    perRow: number,
    rows: Address,
    head: Bytes,
    size: Bytes,
  ): void;
  hadamard(rows: Address): void;
  damp(rows: Address, shelves: Address, frames: Frames): void;
}

export type Memory = KernelMemory<Kernels>;

export const pool = new KernelPool<Kernels>(new URL('../dist/kernels.wasm', import.meta.url));
