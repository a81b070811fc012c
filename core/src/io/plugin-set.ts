import type { PluginPackage } from '../kernel/discovery.js';
import { importPlugin } from '../kernel/import-plugin.js';
import type { Plugin } from '../sdk/index.js';

/** Packages to look in: a `PluginRegistry`, or plain data that can be sent to another thread. */
export interface PluginSet {
  readonly packages: readonly PluginPackage[];
  /** Rises each time that plugins' code is to be read again. */
  readonly revision: number;
}

const imports = new Map<string, Promise<Plugin>>();

/** Imports a package once for each revision, since a show may open thousands of files. */
export function importOnce(found: PluginPackage, revision: number): Promise<Plugin> {
  const key = `${revision} ${found.entry}`;
  const plugin = imports.get(key) ?? importPlugin(found, revision);
  imports.set(key, plugin);
  return plugin;
}

/** A list in a package's manifest. Undefined without a manifest: only its code can then tell. */
export function claimsOf(
  { manifest }: PluginPackage,
  key: 'decoders' | 'drivers' | 'midiSystems',
): readonly string[] | undefined {
  if (!manifest) return undefined;
  return Array.isArray(manifest[key]) ? (manifest[key] as string[]) : [];
}

/** Those that may hold a decoder, as plain data. */
export function decodersOf({ packages, revision }: PluginSet): PluginSet {
  return { packages: packages.filter((one) => claimsOf(one, 'decoders')?.length !== 0), revision };
}
