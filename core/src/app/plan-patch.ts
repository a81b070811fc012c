import type { PatchSpec } from '../graph/chain-spec.js';
import { classifyMessage } from '../graph/control-port.js';
import { lineOf, type Slot } from '../graph/slots.js';
import { decodersOf } from '../io/plugin-set.js';
import { inject, injectable } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import { describePatch, PluginRegistry, type FoundPatch } from '../kernel/registry.js';
import { formatAtoms, UserError, type Atom } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import { giveWay } from '../sdk/slices.js';
import type { PatchConfig, ProjectConfig } from '../show/model.js';
import { CrashGuard } from './crash-guard.js';
import { Plugins } from './plugins.js';
import { compact, originOfSent, type PannerChoice, type Recipe } from './recipe.js';

/** Swapping back to the configured patch brings back its messages. */
function chosenPatch(
  { rig, entry }: ProjectConfig,
  configured: PatchConfig,
  { line, fromMessage }: PannerChoice,
): PatchConfig {
  const [name, ...args] = line;
  if (!fromMessage && rig.panner?.fallback) return rig.panner.fallback;
  const origin = { file: `${entry.base}/panner/patch ${formatAtoms(line)}` };
  return {
    name: String(name),
    args,
    origin,
    messages: name === configured.name ? configured.messages : [],
  };
}

/** project.yaml's constant parameters. Its modulators are set once the chain is built. */
function parameterMessages({ parameters }: Slot): PatchConfig['messages'] {
  return parameters.flatMap(({ id, value, origin }) =>
    typeof value === 'object'
      ? []
      : { value: [id, typeof value === 'boolean' ? Number(value) : value], origin },
  );
}

/** Finds the code for a patch line, and the messages that it is to get. */
@injectable()
export class PatchPlanner {
  constructor(
    @inject(PluginRegistry) private readonly registry: PluginRegistry,
    @inject(Plugins) private readonly plugins: Plugins,
    @inject(CrashGuard) private readonly guard: CrashGuard,
    @inject(HostHooks) private readonly hooks: HostHooks,
  ) {}

  /** `joined`: it is on a source that no file declares. Undefined if it cannot be planned. */
  async plan(
    slot: Slot,
    config: ProjectConfig,
    recipe: Recipe,
    problems: Problems,
    joined = false,
  ): Promise<PatchSpec | undefined> {
    await giveWay();
    const { id, stage, patch: configured } = slot;
    const project = config.entry.base;
    const choice = stage === 'panner' ? recipe.panner : undefined;
    const asked = choice ? chosenPatch(config, configured, choice) : configured;
    const fromMessage = joined || choice?.fromMessage === true;
    try {
      const request = stage && { project, stage, name: asked.name, args: asked.args };
      const { name, args } = (request && this.hooks.resolvePatch.call(request)) ?? asked;
      const found = await this.find(
        { ...asked, name, args },
        joined || (fromMessage && lineOf(asked) !== lineOf(configured)),
      );
      const sent = compact(recipe.messages[id] ?? []).map((message) => ({
        value: message.atoms,
        origin: originOfSent(project, id, message),
      }));
      const own = [...asked.messages, ...(name === configured.name ? parameterMessages(slot) : [])];
      const words = (joined ? [] : [configured, config.rig.panner?.fallback]).flatMap((patch) => [
        patch?.args ?? [],
        ...(patch?.messages ?? []).map(({ value }) => value),
      ]);
      return {
        patch: {
          name,
          args,
          origin: asked.origin,
          messages: stage ? await this.withoutStrays(found, own, problems) : own,
        },
        sent,
        plugin: found.package,
        kind: found.factory.kind,
        configOnly: found.factory.configOnly === true,
        decoders: found.factory.readsSound ? decodersOf(this.registry) : undefined,
        confined: fromMessage || sent.length > 0,
        trusted: words.flat().filter((word) => typeof word === 'string'),
      };
    } catch (error) {
      return problems.catch(error, asked.origin);
    }
  }

  private async find(patch: PatchConfig, fromMessage: boolean): Promise<FoundPatch> {
    const found = await this.registry.findPatch(patch.name);
    if (fromMessage && found.factory.configOnly) {
      throw new UserError(
        `${patch.name} runs code, so a message may not ask for it`,
        'Name it in a config file.',
      );
    }
    if (this.guard.keptOut.has(lineOf(patch))) {
      throw new UserError(
        `${lineOf(patch)} is kept out, because it crashed the engine`,
        this.guard.fix,
      );
    }
    await this.plugins.attach(found);
    return found;
  }

  /**
   * Changing the `patch` line alone must work, so a message meant for another patch is a warning.
   * One that no patch knows is a mistake, and is left for the build to refuse.
   */
  private async withoutStrays(
    found: FoundPatch,
    messages: PatchConfig['messages'],
    problems: Problems,
  ): Promise<PatchConfig['messages']> {
    const knows = ({ name, factory, package: from }: FoundPatch, atoms: readonly Atom[]): boolean =>
      classifyMessage(
        describePatch(name, { ...factory, messages: factory.messages ?? {} }, from),
        atoms,
      ) !== undefined;
    const { messages: declared, parametersFor } = found.factory;
    if (parametersFor || messages.every(({ value }) => knows(found, value))) return messages;
    if (!declared) return messages;
    const { patches } = await this.registry.listPatches();
    const isPanner = (patch: FoundPatch): boolean =>
      describePatch(patch.name, patch.factory, patch.package).role !== 'transform';
    return messages.filter(({ value, origin }) => {
      const owner =
        !knows(found, value) &&
        patches.find((patch) => isPanner(patch) === isPanner(found) && knows(patch, value));
      if (owner)
        problems.warn(
          `${found.name} ignores "${value[0]}", which is a message of ${owner.name}`,
          'Remove the line, or keep it for swapping back.',
          origin,
        );
      return !owner;
    });
  }
}
