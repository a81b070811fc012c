import fs from 'node:fs';
import { MessageChannel } from 'node:worker_threads';
import { CommandWriter, queueBuffer, type QueueEnd } from '../engine/command-queue.js';
import { builtFile } from '../kernel/host-package.js';
import { withRelaxedSimd } from './optimiser.js';

/** A writer, and the end to hand to the reading thread. */
export function openQueue(): [CommandWriter, QueueEnd] {
  const buffer = queueBuffer();
  const { port1, port2 } = new MessageChannel();
  return [new CommandWriter({ buffer, port: port1 }), { buffer, port: port2 }];
}

/**
 * The kernels, with fused multiply-adds where this Node has relaxed SIMD; Node 20 has it behind a
 * flag. Threads that share the module share its optimised code too.
 */
export function compileKernels(fused = !process.env.PERIPHON_PLAIN_SIMD): WebAssembly.Module {
  const code = fs.readFileSync(builtFile(fused ? 'kernels-fused.wasm' : 'kernels.wasm'));
  if (!fused || WebAssembly.validate(code)) return new WebAssembly.Module(code);
  return withRelaxedSimd(() =>
    WebAssembly.validate(code) ? new WebAssembly.Module(code) : compileKernels(false),
  );
}
