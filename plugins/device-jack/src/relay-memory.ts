import type Koffi from 'koffi';

/** Room for a `sem_t`, which has 16 or 32 bytes. */
const SLOT = 64;

/** `taking` is set once the device thread waits for cycles. */
export const RelayFlag = { taking: 0, period: 1 } as const;

interface Semaphore {
  post(): void;
  wait(): void;
}

export interface RelayMemory {
  readonly buffer: SharedArrayBuffer;
  readonly flags: Int32Array;
  /** The address of the process callback. */
  readonly callback: BigUint64Array;
  /** Posted once when the worker is ready, and then at the start of each cycle. */
  readonly begun: Semaphore;
  readonly ended: Semaphore;
}

/**
 * What the device thread shares with the relay. It waits on the system's semaphores, because
 * `Atomics.wait` takes a lock that threads of low priority take too.
 */
export function relayMemory(koffi: typeof Koffi, shared?: SharedArrayBuffer): RelayMemory {
  const buffer = shared ?? new SharedArrayBuffer(4 * SLOT);
  const libc = koffi.load(null);
  const [post, wait] = ['post', 'wait'].map((verb) => libc.func(`int sem_${verb}(void *)`));
  const semaphore = (slot: number): Semaphore => {
    const memory = new Uint8Array(buffer, slot * SLOT, SLOT);
    if (!shared) libc.func('int sem_init(void *, int, unsigned int)')(memory, 0, 0);
    return {
      post: () => void post(memory),
      wait() {
        // A signal ends a wait early.
        while (wait(memory) !== 0);
      },
    };
  };
  return {
    buffer,
    flags: new Int32Array(buffer, 0, 2),
    callback: new BigUint64Array(buffer, SLOT, 1),
    begun: semaphore(2),
    ended: semaphore(3),
  };
}
