import fs from 'node:fs';
import module from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Origin } from '../sdk/index.js';
import { builtFile } from './host-package.js';
import { compileTypeScript } from './typescript.js';

let hooked = false;

function findsSdk(file: string): boolean {
  try {
    return Boolean(module.createRequire(file).resolve('periphon/sdk'));
  } catch {
    return false;
  }
}

/**
 * Imports a user's module. With a `revision`, it may be TypeScript or a lone ES module, and each
 * new revision reads it afresh. The hooks cost a thread, so they are added only when needed.
 */
export async function importFile(file: string, revision?: number): Promise<{ default?: unknown }> {
  const url = pathToFileURL(file);
  if (revision !== undefined || /\.m?ts$/.test(file) || !findsSdk(file)) {
    if (!hooked) module.register(pathToFileURL(builtFile('kernel/module-hooks.js')));
    hooked = true;
    url.searchParams.set('revision', String(revision ?? 0));
  }
  try {
    return (await import(/* @vite-ignore */ url.href)) as { default?: unknown };
  } catch (error) {
    // V8 does not say where a module's syntax is wrong, and the compiler does.
    if (error instanceof SyntaxError && !error.stack?.includes('file://'))
      await compileTypeScript(fs.readFileSync(file, 'utf8'), url.href);
    throw error;
  }
}

/** The line of a user's code that threw, for a message that needs no stack trace. */
export function originOfThrow(error: unknown, location: string): Origin | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  for (const [, href, number] of stack.matchAll(/(file:\/\/[^\s?)]+?)(?:\?[^\s:]*)?:(\d+)/g)) {
    const file = fileURLToPath(href);
    if (!file.startsWith(location) || !fs.existsSync(file)) continue;
    const line = Number(number);
    return { file, line, text: fs.readFileSync(file, 'utf8').split('\n')[line - 1] };
  }
  return undefined;
}
