import fs from 'node:fs';
import { filesIn, isStale, replace } from './files.js';

const OPTIONS = [
  ...['-O3', '--noAssert'],
  // Kernels allocate nothing and never throw. They work in the memory of their caller.
  ...['--runtime', 'stub', '--use', 'abort=', '--importMemory'],
  // It warns of `v128` in a function that is exported.
  ...['--disableWarning', '112'],
];

/**
 * Compiles a workspace's AssemblyScript, if it has any, with these features of WebAssembly.
 *
 * @type {(workspace: string, name: string, features: string[], folder?: string) => Promise<void>}
 */
export const compileKernels = async (workspace, name, features, folder = 'assembly') => {
  const [entry, target] = [`${workspace}/${folder}/index.ts`, `${workspace}/dist/${name}`];
  if (!fs.existsSync(entry) || !isStale(target, filesIn(`${workspace}/${folder}`))) return;
  const { main } = await import('assemblyscript/asc');
  const { error } = await main([entry, '-o', name, '--enable', features.join(), ...OPTIONS], {
    stderr: process.stderr,
    writeFile: (_name, data) => replace(target, data),
  });
  if (error) process.exitCode = 1;
};
