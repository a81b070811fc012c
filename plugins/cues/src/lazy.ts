import { createRequire } from 'node:module';

interface Libraries {
  yaml: typeof import('yaml');
  jsep: typeof import('jsep');
  'write-file-atomic': typeof import('write-file-atomic');
}

const require = createRequire(import.meta.url);

/** Loads a library on first use. It cannot be an `import()`: hooks and routes do not wait. */
export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return require(name) as Libraries[Name];
}
