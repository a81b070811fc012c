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

/** For playing. */
export function optimiseAsUsual(): void {
  setBudget(USUAL_BUDGET);
}
