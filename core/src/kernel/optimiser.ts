import v8 from 'node:v8';

// V8's flags belong to the whole process. While any is off its default, Node cannot use the code
// that it ships compiled, and a thread takes half as long again to start. So each is put back, and
// none is changed beside a running chain: changing the optimiser's limits then has crashed V8.

const USUAL_BUDGET = 132 * 1024;

/** Later V8s have no such flag. */
function setBudget(bytes: number): void {
  if (process.versions.v8.startsWith('11.')) v8.setFlagsFromString(`--interrupt-budget=${bytes}`);
}

/**
 * For loading. Node 20 optimises a function so soon that a third of a start's CPU went on code that
 * then never ran again, such as the YAML parser's.
 */
export function optimiseLate(): void {
  setBudget(16 * USUAL_BUDGET);
}

/** For playing. */
export function optimiseAsUsual(): void {
  setBudget(USUAL_BUDGET);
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
