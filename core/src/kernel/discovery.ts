import fs from 'node:fs';
import path from 'node:path';
import type { Located, Origin, PluginManifest } from '../sdk/index.js';
import { eachInSlices } from '../sdk/slices.js';
import { ancestors, HOST_FOLDER, readPackageJson, type PackageJson } from './host-package.js';

/** A plugin that has been found, and perhaps not imported. Plain data. */
export interface PluginPackage {
  readonly name: string;
  readonly version: string;
  /** The package's folder, or the single file. */
  readonly location: string;
  readonly entry: string;
  readonly foundIn: 'path' | 'show' | 'host';
  readonly manifest?: PluginManifest;
  /** The config line that lists it. */
  readonly origin?: Origin;
}

export interface PluginSearch {
  readonly folder: string;
  readonly plugins: readonly Located<string>[];
}

const PLUGIN_NAME = /(^|\/)periphon-/;

function exportedFile(exports: unknown): string | undefined {
  if (typeof exports === 'string') return exports;
  if (typeof exports !== 'object' || exports === null) return undefined;
  return Object.entries(exports)
    .filter(([key]) => ['.', 'node', 'import', 'default', 'require', '0'].includes(key))
    .map(([, value]) => exportedFile(value))
    .find((file) => file !== undefined);
}

function modified(file: string): number {
  return fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** The TypeScript source stands in for a build that is missing or, in a listed folder, stale. */
function entryOf(folder: string, json: PackageJson, listed: boolean): string {
  const named = path.resolve(folder, exportedFile(json.exports) ?? json.main ?? 'index.js');
  const built = [`${named}.js`, path.join(named, 'index.js')].find(fs.existsSync) ?? named;
  const sources = ['src/index.ts', 'index.ts'].map((name) => path.join(folder, name));
  if (!fs.existsSync(built)) return sources.find(fs.existsSync) ?? built;
  if (!listed || !fs.existsSync(sources[0])) return built;
  const src = path.dirname(sources[0]);
  const files = fs.readdirSync(src, { recursive: true }).map((name) => path.join(src, `${name}`));
  return files.some((file) => modified(file) > modified(built)) ? sources[0] : built;
}

function describe(
  folder: string,
  json: PackageJson,
  foundIn: PluginPackage['foundIn'],
): PluginPackage {
  return {
    name: json.name ?? path.basename(folder),
    version: json.version ?? '0.0.0',
    location: folder,
    entry: entryOf(folder, json, foundIn === 'path'),
    foundIn,
    manifest: json.periphon,
  };
}

/** The plugin in a package folder or a single file. */
export function pluginAt(location: string, origin?: Origin): PluginPackage {
  if (fs.statSync(location, { throwIfNoEntry: false })?.isDirectory()) {
    return { ...describe(location, readPackageJson(location) ?? {}, 'path'), origin };
  }
  const name = path.basename(location);
  return { name, version: 'local', location, entry: location, foundIn: 'path', origin };
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Yields for every name, plugin or not. Unless `thorough`, only `periphon-*` are opened, which keeps start-up quick. */
function* scan(
  modules: string,
  foundIn: 'show' | 'host',
  thorough: boolean,
): Generator<PluginPackage | undefined> {
  for (const outer of namesIn(modules)) {
    const inScope = (): string[] =>
      namesIn(path.join(modules, outer)).map((one) => `${outer}/${one}`);
    for (const name of outer.startsWith('@') ? inScope() : [outer]) {
      const named = PLUGIN_NAME.test(name);
      const json = thorough || named ? readPackageJson(path.join(modules, name)) : undefined;
      const marked = json?.periphon !== undefined || json?.keywords?.includes?.('periphon-plugin');
      yield json && (marked || named)
        ? describe(fs.realpathSync(path.join(modules, name)), json, foundIn)
        : undefined;
    }
  }
}

/** A step at a time. One that finds nothing yields undefined. */
function* search(show: PluginSearch | undefined): Generator<PluginPackage | undefined> {
  const modulesOf = (folder: string): string => path.join(folder, 'node_modules');
  const hostModules = [
    modulesOf(HOST_FOLDER),
    ...ancestors(HOST_FOLDER).filter((folder) => path.basename(folder) === 'node_modules'),
  ];
  const showModules = (show ? ancestors(show.folder) : []).map(modulesOf);
  const listed = new Map(
    show?.plugins.map(({ value, origin }) => [value, pluginAt(value, origin)]),
  );
  yield* listed.values();
  const names = new Set([...listed.values()].map(({ name }) => name));
  const scans = [
    ...showModules.flatMap((modules, depth) =>
      modules === hostModules[0] ? [] : scan(modules, 'show', depth === 0),
    ),
    ...hostModules.map((modules) => scan(modules, 'host', false)),
  ];
  for (const steps of scans) {
    for (const found of steps) {
      yield found && !names.has(found.name) ? found : undefined;
      if (found) names.add(found.name);
    }
  }
}

/**
 * Finds plugins without importing any: the paths that the show lists, the show's packages, the
 * host's, and those installed beside the host. Of two packages with one name, the earlier wins.
 */
export function discoverPlugins(show?: PluginSearch): PluginPackage[] {
  return [...search(show)].filter((found) => found !== undefined);
}

/** The same, for a host that is playing. */
export async function discoverInSlices(show: PluginSearch): Promise<PluginPackage[]> {
  const packages: PluginPackage[] = [];
  await eachInSlices(search(show), (found) => found && packages.push(found));
  return packages;
}
