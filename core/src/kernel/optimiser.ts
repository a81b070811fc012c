import v8 from 'node:v8';

// Node 20 optimises a function so soon that a third of a start's CPU went on code that then never
// ran again, such as the YAML parser's. Later V8s have no such flag.
const USUAL_BUDGET = 132 * 1024;

function setBudget(bytes: number): void {
  if (process.versions.v8.startsWith('11.')) v8.setFlagsFromString(`--interrupt-budget=${bytes}`);
}

/** For loading. Code that is really hot, as in designing a decoder, is still optimised. */
export function optimiseLate(): void {
  setBudget(16 * USUAL_BUDGET);
}

/**
 * For an engine's process. With room to inline a whole panner into the loop over the sources, V8 can
 * treat the panner's tables as constants, and the loop takes a fifth less time.
 */
export function inlineGenerously(): void {
  v8.setFlagsFromString('--max-inlined-bytecode-size=2000');
  v8.setFlagsFromString('--max-inlined-bytecode-size-cumulative=6000');
  v8.setFlagsFromString('--max-inlined-bytecode-size-absolute=9000');
}

/** For playing. */
export function optimiseAsUsual(): void {
  setBudget(USUAL_BUDGET);
}
