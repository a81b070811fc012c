import v8 from 'node:v8';
import type { Worker } from 'node:worker_threads';

// V8's flags belong to the whole process, so none is changed once a chain plays.

/** How much bytecode Node 20 runs of a function before it optimises it. Later V8s have no such flag. */
const USUAL_BUDGET = 66 * 1024;
let playing = false;

function setBudget(times: number): void {
  if (playing || !process.versions.v8.startsWith('11.')) return;
  v8.setFlagsFromString(`--interrupt-budget=${times * USUAL_BUDGET}`);
}

/** For loading: a third of a start's CPU went on optimising code that then never ran again. */
export function optimiseLate(): void {
  setBudget(32);
}

export function optimiseForPlaying(): void {
  setBudget(2);
  playing = true;
}

/**
 * While any flag is off its default, Node cannot use the code that it ships compiled, and a thread
 * takes half as long again to start.
 */
export function withUsualFlags(start: () => Worker): Worker {
  setBudget(1);
  return start().once('online', optimiseLate);
}

/** A module keeps the features that it was made with. */
export function withRelaxedSimd<T>(compile: () => T): T {
  v8.setFlagsFromString('--experimental-wasm-relaxed-simd');
  try {
    return compile();
  } finally {
    v8.setFlagsFromString('--no-experimental-wasm-relaxed-simd');
  }
}
