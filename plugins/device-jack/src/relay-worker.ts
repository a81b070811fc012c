// Serves PipeWire's process callback, and keeps each call open until the device thread has done.
import { parentPort, workerData } from 'node:worker_threads';
import koffi from 'koffi';
import { RelayFlag, relayMemory } from './relay-memory.js';

const { flags, callback, begun, ended } = relayMemory(koffi, workerData as SharedArrayBuffer);

function takeCycle(period: number): number {
  // Until then the device thread is connecting ports, which waits for PipeWire's thread.
  if (Atomics.load(flags, RelayFlag.taking) === 0) return 0;
  flags[RelayFlag.period] = period;
  begun.post();
  ended.wait();
  return 0;
}

callback[0] = koffi.register(takeCycle, koffi.pointer(koffi.proto('int', ['int'])));
// A callback does not keep a thread alive.
parentPort?.on('message', () => undefined);
begun.post();
