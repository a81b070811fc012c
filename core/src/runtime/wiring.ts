import fs from 'node:fs';
import { MessageChannel } from 'node:worker_threads';
import { CommandWriter, queueBuffer, type QueueEnd } from '../engine/command-queue.js';
import { builtFile } from '../kernel/host-package.js';

/** A writer, and the end to hand to the reading thread. */
export function openQueue(): [CommandWriter, QueueEnd] {
  const buffer = queueBuffer();
  const { port1, port2 } = new MessageChannel();
  return [new CommandWriter({ buffer, port: port1 }), { buffer, port: port2 }];
}

/** Threads that share the module share its optimised code too. */
export function compileKernels(): WebAssembly.Module {
  return new WebAssembly.Module(fs.readFileSync(builtFile('kernels.wasm')));
}
