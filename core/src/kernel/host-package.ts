import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { PluginManifest } from '../sdk/index.js';

export interface PackageJson {
  readonly name?: string;
  readonly version?: string;
  readonly keywords?: readonly string[];
  readonly main?: string;
  readonly exports?: unknown;
  readonly periphon?: PluginManifest;
}

/** Undefined where there is none, or it cannot be parsed. */
export function readPackageJson(folder: string): PackageJson | undefined {
  try {
    const text = fs.readFileSync(path.join(folder, 'package.json'), 'utf8');
    return (JSON.parse(text.replace(/^\uFEFF/, '')) as PackageJson | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/** A folder, then each one above it. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

function packageAbove(folder: string, name: string): string {
  return ancestors(folder).find((one) => readPackageJson(one)?.name === name) ?? folder;
}

export const CORE_FOLDER: string = packageAbove(
  path.dirname(fileURLToPath(import.meta.url)),
  '@periphon/core',
);

/** The `periphon` package: a checkout, or an installed copy. */
export const HOST_FOLDER: string = packageAbove(CORE_FOLDER, 'periphon');

export const HOST_VERSION: string = readPackageJson(HOST_FOLDER)?.version ?? '0.0.0';

/** A built file of the core, for threads and processes, which cannot start from source. */
export function builtFile(name: string): string {
  return path.join(CORE_FOLDER, 'dist', name);
}
