// Module hooks for code outside the host's tree. They run in Node's loader thread.
import fs from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { compileTypeScript } from './typescript.js';

const HOST_MODULES = new Map([
  ['periphon/sdk', new URL('../sdk/index.js', import.meta.url).href],
  ['periphon/testing', new URL('../testing/index.js', import.meta.url).href],
]);

export const resolve: ResolveHook = async (specifier, context, next) => {
  const url = HOST_MODULES.get(specifier);
  if (url) return { url, shortCircuit: true };
  // A plugin's public entry, such as a service's token, is also sought where the host is installed.
  if (specifier.startsWith('periphon-')) {
    try {
      return await next(specifier, context);
    } catch {
      return next(specifier, { ...context, parentURL: import.meta.url });
    }
  }
  const parent = new URL(context.parentURL ?? import.meta.url);
  if (!specifier.startsWith('.') || !parent.searchParams.has('revision')) {
    return next(specifier, context);
  }
  // A plugin's own files carry its revision, so that a reload reads them all again.
  const target = new URL(specifier, parent).href;
  const spellings = [target, target.replace(/\.(m?)js$/, '.$1ts'), `${target}.ts`, `${target}.js`];
  const found = spellings.find((href) => fs.existsSync(new URL(href))) ?? target;
  return next(found + parent.search, context);
};

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith('file:') || !url.includes('?revision=')) return next(url, context);
  const filePath = fileURLToPath(url);
  if (!/\.(m?ts|js)$/.test(filePath)) return next(url, context);
  const source = fs.readFileSync(filePath, 'utf8');
  if (filePath.endsWith('.js')) {
    // A lone .js file has no package.json to say that it is a module.
    const isModule = /^\s*(import\s*[\w{*'"]|export\b)/m.test(source);
    return isModule ? { format: 'module', source, shortCircuit: true } : next(url, context);
  }
  return { format: 'module', source: await compileTypeScript(source, url), shortCircuit: true };
};
