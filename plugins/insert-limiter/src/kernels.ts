import fs from 'node:fs';

/** The exports of ../assembly, where each is described. */
export interface Kernels {
  peak(samples: number, channels: number, result: number): void;
  limit(samples: number, channels: number, state: number): void;
}

const PAGES = 32;

let module: WebAssembly.Module | undefined;
let pool: { kernels: Kernels; buffer: ArrayBuffer; used: number } | undefined;

/**
 * Floats that the kernels can reach. Limiters share a memory until it is full, since each memory
 * reserves gigabytes of addresses, and a project may have a limiter on every source.
 */
export function allocate(floats: number): { kernels: Kernels; samples: Float32Array } {
  const bytes = 64 * Math.ceil(floats / 16);
  if (!pool || pool.used + bytes > pool.buffer.byteLength) {
    module ??= new WebAssembly.Module(
      fs.readFileSync(new URL('../dist/kernels.wasm', import.meta.url)),
    );
    const memory = new WebAssembly.Memory({ initial: PAGES });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    pool = { kernels: exports as unknown as Kernels, buffer: memory.buffer, used: 0 };
  }
  const samples = new Float32Array(pool.buffer, pool.used, floats);
  pool.used += bytes;
  return { kernels: pool.kernels, samples };
}
