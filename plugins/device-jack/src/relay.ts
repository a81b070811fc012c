import { Worker } from 'node:worker_threads';
import type Koffi from 'koffi';
import type { Jack, Pointer } from './library.js';
import { relayMemory, RelayFlag } from './relay-memory.js';

/**
 * Cycles for PipeWire. Its process thread cannot be parked as jackd's is, since that thread also
 * makes the client's connections, and whichever thread first looks for a cycle is the one parked.
 * So it gets an ordinary process callback. koffi runs that on an event loop, which the device thread
 * never turns, so a worker takes the call and holds it open while the device thread works.
 */
export function relayedCycles(
  koffi: typeof Koffi,
  activate: (client: Pointer, callback: Pointer) => number,
): Pick<Jack, 'activate' | 'wait' | 'signal'> {
  const { buffer, flags, callback, begun, ended } = relayMemory(koffi);
  return {
    activate(client) {
      // Only now, so that it inherits the device thread's priority.
      new Worker(new URL('./relay-worker.js', import.meta.url), { workerData: buffer });
      begun.wait();
      return activate(client, callback[0]);
    },
    wait() {
      Atomics.store(flags, RelayFlag.taking, 1);
      begun.wait();
      return flags[RelayFlag.period];
    },
    signal: () => ended.post(),
  };
}
