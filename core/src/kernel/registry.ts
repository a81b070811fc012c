import type {
  Command,
  Duty,
  HostMode,
  LayoutFormat,
  PatchFactory,
  PatchInfo,
  Plugin,
  Problem,
} from '../sdk/index.js';
import { didYouMean, toProblem, UserError } from '../sdk/index.js';
import {
  discoverInSlices,
  discoverPlugins,
  type PluginPackage,
  type PluginSearch,
} from './discovery.js';
import { importPlugin } from './import-plugin.js';

export interface LoadedPlugin {
  readonly package: PluginPackage;
  readonly plugin: Plugin;
}

export interface FoundPatch extends LoadedPlugin {
  readonly name: string;
  readonly factory: PatchFactory;
}

export function describePatch(
  name: string,
  factory: PatchFactory,
  from: Pick<PluginPackage, 'name' | 'version'>,
): PatchInfo {
  return {
    name,
    package: from.name,
    version: from.version,
    kind: factory.kind,
    role: factory.kind === 'gain' ? 'panner' : (factory.role ?? 'transform'),
    description: factory.description,
    usage: factory.usage,
    parameters: factory.parameters ?? {},
    messages: factory.messages,
    configOnly: factory.configOnly,
    sidechain: factory.kind === 'signal' ? factory.sidechain : undefined,
    bands: factory.bands,
    panel: factory.panel,
  };
}

/** What a package says it provides, without importing it. Undefined when it does not say. */
function claimsOf({ manifest, name }: PluginPackage): readonly string[] | undefined {
  if (manifest) return Array.isArray(manifest.patches) ? (manifest.patches as string[]) : [];
  const panner = /(?:^|\/)periphon-panner-(.+)$/.exec(name);
  return panner && !/\.m?[jt]s$/.test(name) ? [`panner.${panner[1]}`] : undefined;
}

function clash(name: string, packages: readonly PluginPackage[]): UserError {
  const list = packages.map((found) => `${found.name} (${found.location})`).join(' and ');
  return new UserError(
    `"${name}" is claimed by more than one plugin: ${list}`,
    'Remove one of them, or rename what it provides.',
  );
}

function patchesOf(loaded: readonly LoadedPlugin[]): FoundPatch[] {
  return loaded.flatMap((one) =>
    Object.entries(one.plugin.patches ?? {}).map(([name, factory]) => ({ ...one, name, factory })),
  );
}

/** The installed plugins. Each is imported only once something needs it. */
export class PluginRegistry {
  packages: readonly PluginPackage[];
  /** Rises each time that plugins' code is to be read again. */
  revision = 0;
  private readonly imports = new Map<string, Promise<LoadedPlugin>>();

  constructor(show?: PluginSearch) {
    this.packages = discoverPlugins(show);
  }

  async refresh(show: PluginSearch): Promise<void> {
    this.packages = await discoverInSlices(show);
    this.revision++;
    this.imports.clear();
  }

  load(found: PluginPackage): Promise<LoadedPlugin> {
    const loading =
      this.imports.get(found.location) ??
      importPlugin(found, this.revision).then((plugin) => ({ package: found, plugin }));
    this.imports.set(found.location, loading);
    return loading;
  }

  /** Imports these packages. One that is broken becomes a problem and holds up no other. */
  async loadEach(
    packages: readonly PluginPackage[],
  ): Promise<{ loaded: LoadedPlugin[]; problems: Problem[] }> {
    const results = await Promise.allSettled(packages.map((found) => this.load(found)));
    return {
      loaded: results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : [])),
      problems: results.flatMap((result, i) =>
        result.status === 'rejected' ? [toProblem(result.reason, packages[i].origin)] : [],
      ),
    };
  }

  /** The packages to import at start-up, for their hooks or because only that tells what they hold. */
  startingIn(mode: HostMode): PluginPackage[] {
    return this.packages.filter((found) => {
      const hooks = found.manifest?.hooks;
      return !claimsOf(found) || hooks === true || (Array.isArray(hooks) && hooks.includes(mode));
    });
  }

  async findPatch(name: string): Promise<FoundPatch> {
    const named = (loaded: LoadedPlugin[]): FoundPatch[] =>
      patchesOf(loaded).filter((patch) => patch.name === name);
    const claimants = this.packages.filter((found) => claimsOf(found)?.includes(name));
    if (claimants.length > 1) throw clash(name, claimants);
    const silent = await this.loadEach(this.packages.filter((found) => !claimsOf(found)));
    const claimed = await Promise.all(claimants.map((found) => this.load(found)));
    let found = named([...claimed, ...silent.loaded]);
    if (found.length === 0) {
      // A manifest may be out of step with its code, so look inside everything before refusing.
      const all = await this.loadEach(this.packages);
      found = named(all.loaded);
      if (found.length === 0) throw this.unknown(name, all.loaded, all.problems, claimants[0]);
    }
    if (found.length === 1) return found[0];
    throw clash(
      name,
      found.map((patch) => patch.package),
    );
  }

  private unknown(
    name: string,
    loaded: readonly LoadedPlugin[],
    problems: readonly Problem[],
    claimant?: PluginPackage,
  ): UserError {
    const names = patchesOf(loaded).map((patch) => patch.name);
    // "panner.vbap" is one letter from "panner.dbap", and means "panner.3d.vbap".
    const ending = `.${name.toLowerCase().split('.').at(-1)}`;
    const near = names.find((other) => other.endsWith(ending)) ?? name;
    const fix = `${didYouMean(near, names)}\`periphon plugin list\` shows what is installed.`;
    return new UserError(
      claimant
        ? `the plugin ${claimant.name} should provide "${name}", but exports no such patch`
        : `no plugin provides "${name}"`,
      [fix, ...problems.map(({ message }) => `Perhaps because ${message}`)].join('\n'),
    );
  }

  /** Imports everything. The problems include names that two packages claim. */
  async listPatches(): Promise<{ patches: FoundPatch[]; problems: Problem[] }> {
    const { loaded, problems } = await this.loadEach(this.packages);
    const patches = patchesOf(loaded);
    for (const name of new Set(patches.map((patch) => patch.name))) {
      const owners = patches.filter((patch) => patch.name === name).map((patch) => patch.package);
      if (owners.length > 1) problems.push(toProblem(clash(name, owners)));
    }
    for (const { package: found } of loaded) {
      const missing = claimsOf(found)?.filter(
        (name) => found.manifest && !patches.some((p) => p.package === found && p.name === name),
      );
      problems.push(
        ...(missing ?? []).map((name) => toProblem(this.unknown(name, loaded, [], found))),
      );
    }
    return { patches, problems };
  }

  /** The patch that does a duty, without importing it. A show's own plugins are found first. */
  findDuty(duty: Duty): { name: string; plugin: PluginPackage } {
    for (const plugin of this.packages) {
      const name = plugin.manifest?.duties?.[duty];
      if (name) return { name, plugin };
    }
    throw new UserError(
      `no plugin offers a patch for the duty "${duty}"`,
      'One comes with Periphon, so install Periphon again.',
    );
  }

  /** `others` names the services that there are. */
  async findProvider(name: string): Promise<{ provider?: LoadedPlugin; others: string[] }> {
    const claims = ({ manifest }: PluginPackage): readonly string[] => manifest?.provides ?? [];
    const namesOf = ({ plugin }: LoadedPlugin): string[] =>
      plugin.provides?.map(({ service }) => service.name) ?? [];
    const { loaded } = await this.loadEach(this.packages.filter(({ manifest }) => !manifest));
    for (const found of this.packages)
      if (claims(found).includes(name)) loaded.push(await this.load(found));
    const providers = loaded.filter((one) => namesOf(one).includes(name));
    if (providers.length > 1)
      throw clash(
        name,
        providers.map((one) => one.package),
      );
    const others = [...this.packages.flatMap(claims), ...loaded.flatMap(namesOf)];
    return { provider: providers.at(0), others };
  }

  async layoutFormats(extension: string): Promise<LayoutFormat[]> {
    const { loaded } = await this.loadEach(
      this.packages.filter(
        (found) => found.manifest?.layouts?.includes(extension) ?? !found.manifest,
      ),
    );
    return loaded
      .flatMap(({ plugin }) => plugin.layoutFormats ?? [])
      .filter((format) => format.extensions.includes(extension));
  }

  /** Each subcommand's line of help, by name. */
  commandHelp(): Map<string, string> {
    return new Map(
      this.packages.flatMap((found) => Object.entries(found.manifest?.commands ?? {})),
    );
  }

  async findCommand(name: string): Promise<Command | undefined> {
    const found = this.packages.find(({ manifest }) =>
      Object.hasOwn(manifest?.commands ?? {}, name),
    );
    return found && (await this.load(found)).plugin.commands?.[name];
  }
}
