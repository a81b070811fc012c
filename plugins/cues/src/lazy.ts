import { createRequire } from 'node:module';

interface Libraries {
  jsep: typeof import('jsep');
}

const require = createRequire(import.meta.url);

/** Loads a library on first use. It cannot be an `import()`: hooks and routes do not wait. */
export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return require(name) as Libraries[Name];
}
