import fs from 'node:fs';
import { builtFile } from '../kernel/host-package.js';

/**
 * The kernels, with fused multiply-adds where this Node has relaxed SIMD, as Node 22 and later do.
 * Threads that share the module share its optimised code too.
 */
export function compileKernels(fused = !process.env.PERIPHON_PLAIN_SIMD): WebAssembly.Module {
  const code = fs.readFileSync(builtFile(fused ? 'kernels-fused.wasm' : 'kernels.wasm'));
  return !fused || WebAssembly.validate(code)
    ? new WebAssembly.Module(code)
    : compileKernels(false);
}
