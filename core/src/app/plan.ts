import path from 'node:path';
import type { PatchConfig, ProjectConfig, RigConfig, SourceConfig } from '../show/model.js';
import type { Problems } from '../sdk/problems.js';
import { createShowFiles, labelFor, type FileScope } from '../show/show-files.js';
import type { ChainSpec, SourceSpec, StageSpec } from '../graph/chain-spec.js';
import { STAGES } from '../engine/commands.js';
import { formatAtoms, presetLayout, UserError } from '../sdk/index.js';
import type { Atom, Layout, Located, StageName } from '../sdk/index.js';
import { classifyMessage } from '../graph/control-port.js';
import { compact, lineOf, originOfSent, type Recipe } from './recipe.js';
import { describePatch, type FoundPatch } from '../kernel/registry.js';
import type { Services } from './services.js';

function scopeOf(show: string, { folder, rig }: ProjectConfig): FileScope {
  return { show, folders: [folder, path.dirname(rig.file)] };
}

function configuredPatch(rig: RigConfig, stage: StageName): PatchConfig | undefined {
  if (stage === 'panner') return rig.panner?.patch;
  return (stage === 'aux/transform' ? rig.aux : rig.panner)?.transform?.patch;
}

/** By stage, what a config says of it, in a form that can be compared with a later reading. */
export function stageLines(rig: RigConfig): Record<string, string> {
  const linesOf = (stage: StageName): string => {
    const patch = configuredPatch(rig, stage);
    const layout = stage === 'panner' && rig.panner?.layout?.value;
    const messages = patch?.messages.map(({ value }) => value);
    return JSON.stringify([patch?.name, patch?.args, messages, layout]);
  };
  return Object.fromEntries(STAGES.map((stage) => [stage, linesOf(stage)]));
}

/** On headphones every speaker is equally far, so making up for distances would pull the image. */
function unaligned(rig: RigConfig): RigConfig {
  return { ...rig, panner: rig.panner && { ...rig.panner, align: { delay: false, level: false } } };
}

/** Works out, without running a patch, everything that a chain's thread needs to build it. */
class Planner {
  constructor(
    private readonly services: Services,
    private readonly config: ProjectConfig,
    private readonly recipe: Recipe,
    private readonly problems: Problems,
  ) {}

  async layout(): Promise<Layout | undefined> {
    const { services, config, recipe } = this;
    const named = config.rig.panner?.layout;
    if (recipe.panner?.layout || !named) return recipe.panner?.layout;
    try {
      const preset = presetLayout(named.value);
      if (preset) return preset;
      const { loadLayout } = await import('../show/layout.js');
      const files = createShowFiles(scopeOf(services.show.folder, config));
      return await loadLayout(named, files, (extension) =>
        services.registry.layoutFormats(extension),
      );
    } catch (error) {
      return this.problems.catch(error, named.origin);
    }
  }

  async stage(stage: StageName): Promise<StageSpec | undefined> {
    const { services, config, recipe } = this;
    const configured = configuredPatch(config.rig, stage);
    if (!configured) return undefined;
    const choice = stage === 'panner' ? recipe.panner : undefined;
    const asked = choice
      ? this.chosenPatch(configured, choice.line, choice.fromMessage)
      : configured;
    try {
      const request = { project: config.entry.base, stage, name: asked.name, args: asked.args };
      const { name, args } = services.hooks.resolvePatch.call(request) ?? request;
      const found = await this.find(
        { ...asked, name, args },
        choice?.fromMessage === true && lineOf(asked) !== lineOf(configured),
      );
      const sent = compact(recipe.messages[stage] ?? []).map((message) => ({
        value: message.atoms,
        origin: originOfSent(config.entry.base, stage, message),
      }));
      const own = [
        ...asked.messages,
        ...(name === configured.name ? this.parameterMessages(stage) : []),
      ];
      const words = [configured, config.rig.panner?.fallback].flatMap((patch) => [
        patch?.args ?? [],
        ...(patch?.messages ?? []).map(({ value }) => value),
      ]);
      return {
        patch: {
          name,
          args,
          origin: asked.origin,
          messages: [...(await this.withoutStrays(found, own)), ...sent],
        },
        plugin: found.package,
        configOnly: found.factory.configOnly === true,
        confined: choice?.fromMessage === true || sent.length > 0,
        trusted: words.flat().filter((word) => typeof word === 'string'),
      };
    } catch (error) {
      return this.problems.catch(error, asked.origin);
    }
  }

  /** A fallback that could not be found on the night would be no use. */
  async checkFallback(): Promise<void> {
    const fallback = this.config.rig.panner?.fallback;
    if (fallback)
      await this.services.registry
        .findPatch(fallback.name)
        .catch((error: unknown) => this.problems.catch(error, fallback.origin));
  }

  async source(source: SourceConfig): Promise<SourceSpec> {
    const { sound, origin } = source;
    if (sound.kind !== 'file') return source;
    const { show, format, registry } = this.services;
    const label = labelFor(show.folder, sound.path);
    try {
      const { openSoundFile } = await import('../io/sound/reader.js');
      const options = { plugins: registry, loop: sound.loop };
      const file = await openSoundFile(sound.path, label, format.sampleRate, options);
      await file.close();
      if ((sound.channel ?? 1) > file.channels) {
        throw new UserError(
          `${label} has no channel ${sound.channel}`,
          `Choose one from 1 to ${file.channels}.`,
        );
      }
      if (sound.channel === undefined && file.channels > 1) {
        this.problems.warn(
          `${label} has ${file.channels} channels, and this source plays the first`,
          'Choose one with `channel:`, and add a source for each other.',
          origin,
        );
      }
      return { ...source, frames: file.frames, decodedBy: file.decodedBy };
    } catch (error) {
      return this.problems.catch(error, origin) ?? source;
    }
  }

  /** Swapping back to the configured patch brings back its messages. */
  private chosenPatch(
    configured: PatchConfig,
    line: readonly Atom[],
    fromMessage: boolean,
  ): PatchConfig {
    const [name, ...args] = line;
    const fallback = this.config.rig.panner?.fallback;
    if (!fromMessage && fallback) return fallback;
    const origin = { file: `${this.config.entry.base}/panner/patch ${formatAtoms(line)}` };
    return {
      name: String(name),
      args,
      origin,
      messages: name === configured.name ? configured.messages : [],
    };
  }

  private async find(patch: PatchConfig, fromMessage: boolean): Promise<FoundPatch> {
    const { services } = this;
    const found = await services.registry.findPatch(patch.name);
    if (fromMessage && found.factory.configOnly) {
      throw new UserError(
        `${patch.name} runs code, so a message may not ask for it`,
        'Name it in a config file.',
      );
    }
    if (services.keptOut.has(lineOf(patch))) {
      throw new UserError(
        `${lineOf(patch)} is kept out, because it crashed the engine`,
        'Mend it, then send /AM/Reload.',
      );
    }
    await services.attach(found);
    return found;
  }

  /** project.yaml's constant parameters. Its modulators are set once the chain is built. */
  private parameterMessages(stage: StageName): Located<readonly Atom[]>[] {
    return this.config.parameters.flatMap(({ stage: at, id, value, origin }) =>
      at === stage && typeof value !== 'object'
        ? [{ value: [id, typeof value === 'boolean' ? Number(value) : value], origin }]
        : [],
    );
  }

  /**
   * Changing the `patch` line alone must work, so a message meant for another patch is a warning.
   * One that no patch knows is a mistake, and is left for the build to refuse.
   */
  private async withoutStrays(
    found: FoundPatch,
    messages: PatchConfig['messages'],
  ): Promise<PatchConfig['messages']> {
    const knows = ({ name, factory, package: from }: FoundPatch, atoms: readonly Atom[]): boolean =>
      classifyMessage(
        describePatch(name, { ...factory, messages: factory.messages ?? {} }, from),
        atoms,
      ) !== undefined;
    const { messages: declared, parametersFor } = found.factory;
    if (parametersFor || messages.every(({ value }) => knows(found, value))) return messages;
    if (!declared) return messages;
    const { patches } = await this.services.registry.listPatches();
    const isPanner = (patch: FoundPatch): boolean =>
      describePatch(patch.name, patch.factory, patch.package).role !== 'transform';
    return messages.filter(({ value, origin }) => {
      const owner =
        !knows(found, value) &&
        patches.find((patch) => isPanner(patch) === isPanner(found) && knows(patch, value));
      if (owner)
        this.problems.warn(
          `${found.name} ignores "${value[0]}", which is a message of ${owner.name}`,
          'Remove the line, or keep it for swapping back.',
          origin,
        );
      return !owner;
    });
  }
}

/** What cannot be planned is recorded in `problems`; `complete` says whether it can still be built. */
export async function planChain(
  services: Services,
  config: ProjectConfig,
  recipe: Recipe,
  problems: Problems,
): Promise<{ spec: ChainSpec; complete: boolean }> {
  const planner = new Planner(services, config, recipe, problems);
  const layout = await planner.layout();
  const stages: Partial<Record<StageName, StageSpec>> = {};
  for (const name of STAGES) stages[name] = await planner.stage(name);
  await planner.checkFallback();
  const sources: SourceSpec[] = [];
  for (const source of config.sources) sources.push(await planner.source(source));
  const { script, entry } = config;
  const rig = services.headphones ? unaligned(config.rig) : config.rig;
  const scope = scopeOf(services.show.folder, config);
  const spec = {
    base: entry.base,
    format: services.format,
    scope,
    rig,
    layout,
    stages,
    sources,
    script,
  };
  return { spec, complete: layout !== undefined || !rig.panner?.layout };
}
