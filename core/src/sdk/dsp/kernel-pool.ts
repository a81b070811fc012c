import { readFileSync } from 'node:fs';

const PAGE_BYTES = 65536;
const FIRST_PAGES = 128;
/** Below this lies a module's own static data. */
const FIRST_BYTE = 1024;
const CACHE_LINE = 64;

class PoolFull extends Error {}

/** A module's functions, and zeroed arrays that they can reach at each array's `byteOffset`. */
export interface KernelMemory<Kernels> {
  readonly kernels: Kernels;
  floats(count: number): Float32Array;
  ints(count: number): Int32Array;
}

function memoryFor<Kernels>(module: WebAssembly.Module, pages: number): KernelMemory<Kernels> {
  const memory = new WebAssembly.Memory({ initial: pages });
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  let used = FIRST_BYTE;
  const take = (count: number): number => {
    const address = used;
    used += Math.ceil((4 * count) / CACHE_LINE) * CACHE_LINE;
    if (used > pages * PAGE_BYTES) throw new PoolFull();
    return address;
  };
  return {
    // The exports are a dictionary, in which each call would look its function up.
    kernels: { ...exports } as Kernels,
    floats: (count) => new Float32Array(memory.buffer, take(count), count),
    ints: (count) => new Int32Array(memory.buffer, take(count), count),
  };
}

/**
 * Hands out memory for a WebAssembly module that imports it as `env.memory`. Instances of a patch
 * share one memory until it is full, since each reserves gigabytes of addresses. The file is read
 * when it is first needed.
 */
export class KernelPool<Kernels> {
  private module: WebAssembly.Module | undefined;
  private memory: KernelMemory<Kernels> | undefined;

  constructor(private readonly file: URL | string) {}

  /**
   * Everything that `construct` takes lies in one memory. Growing a memory would detach its arrays,
   * so if they do not fit, it is called again with a new one. Not for the audio path.
   */
  build<T>(construct: (memory: KernelMemory<Kernels>) => T): T {
    this.module ??= new WebAssembly.Module(readFileSync(this.file));
    for (let pages = FIRST_PAGES; ;) {
      if (!this.memory) {
        this.memory = memoryFor<Kernels>(this.module, pages);
        pages *= 2;
      }
      try {
        return construct(this.memory);
      } catch (error) {
        if (!(error instanceof PoolFull)) throw error;
        this.memory = undefined;
      }
    }
  }
}
