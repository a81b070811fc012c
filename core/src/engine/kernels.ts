import fs from 'node:fs';
import { builtFile } from '../kernel/host-package.js';

const wantsFused = (): boolean => !process.env.PERIPHON_PLAIN_SIMD;
const codeOf = (fused: boolean): Buffer<ArrayBuffer> =>
  fs.readFileSync(builtFile(fused ? 'kernels-fused.wasm' : 'kernels.wasm'));

/**
 * What a process that mixes should be launched with. Node 20 has relaxed SIMD only behind a flag,
 * and without its fused multiply-add dense mixing takes half as long again.
 */
export function launchFlags(): string[] {
  return wantsFused() && !WebAssembly.validate(codeOf(true))
    ? ['--experimental-wasm-relaxed-simd']
    : [];
}

/**
 * The kernels, with fused multiply-adds where this process has relaxed SIMD. Threads that share the
 * module share its optimised code too.
 */
export function compileKernels(fused = wantsFused()): WebAssembly.Module {
  const code = codeOf(fused);
  return !fused || WebAssembly.validate(code)
    ? new WebAssembly.Module(code)
    : compileKernels(false);
}
