import type { ChainSpec, PatchSpec, SourceSpec } from '../graph/chain-spec.js';
import { checkRouting } from '../graph/check-routing.js';
import { insertSlots, insertsOf, ownPannersOf, sourceId, stagesOf } from '../graph/slots.js';
import { inject, injectable } from '../kernel/container.js';
import { PluginRegistry } from '../kernel/registry.js';
import { presetLayout, type Layout, type SourceDescription } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import { giveWay } from '../sdk/slices.js';
import type { ProjectConfig, RigConfig, SourceConfig } from '../show/model.js';
import { readJoiningSource, scopeOf } from '../show/project.js';
import { createShowFiles, labelFor } from '../show/show-files.js';
import { silenced } from '../show/stand-ins.js';
import { DocumentThread } from './document-thread.js';
import { PatchPlanner } from './plan-patch.js';
import { planStream } from './plan-stream.js';
import type { Recipe } from './recipe.js';
import { CurrentShow } from './tokens.js';

/** Under a gain panner an empty seat costs next to nothing. A signal panner needs an instance for each. */
const USUAL_SEATS = 16;

/** On headphones every speaker is equally far, so making up for distances would pull the image. */
function unaligned(rig: RigConfig): RigConfig {
  return { ...rig, panner: rig.panner && { ...rig.panner, align: { delay: false, level: false } } };
}

/** Works out, without running a patch, everything that a chain's thread needs to build it. */
@injectable()
export class Planner {
  /** One for each reading of a config, so that no swap or restart meets a file that is half-saved. */
  private readonly layouts = new WeakMap<RigConfig, Layout>();

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(PluginRegistry) private readonly registry: PluginRegistry,
    @inject(PatchPlanner) private readonly patches: PatchPlanner,
    @inject(DocumentThread) private readonly thread: DocumentThread,
  ) {}

  /** What cannot be planned is recorded in `problems`; `complete` says whether it can still be built. */
  async plan(
    config: ProjectConfig,
    recipe: Recipe,
    problems: Problems,
  ): Promise<{ spec: ChainSpec; complete: boolean }> {
    const { show, registry } = this;
    const { script, entry, mixes } = config;
    await giveWay();
    const layout = await this.layout(config, recipe, problems);
    await giveWay();
    const faults = problems.errors.length;
    checkRouting(config, problems);
    const routed = problems.errors.length === faults;
    await giveWay();
    const patches: Record<string, PatchSpec | undefined> = {};
    for (const slot of [...stagesOf(config), ...ownPannersOf(config.sources), ...insertsOf(config)])
      patches[slot.id] = await this.patches.plan(slot, config, recipe, problems);
    // With no speakers to try the panner on, `check` can still try the inserts.
    if (config.rig.panner?.layout && !layout) patches.panner = undefined;
    // A fallback that could not be found on the night would be no use.
    const fallback = config.rig.panner?.fallback;
    if (fallback)
      await registry
        .findPatch(fallback.name)
        .catch((error: unknown) => problems.catch(error, fallback.origin));
    const sources: SourceSpec[] = [];
    for (const source of config.sources) sources.push(await this.declared(source, problems));
    const seats = await this.seats(config, recipe.seats ?? [], problems);
    for (const slot of seats.flatMap((one) =>
      one ? [...ownPannersOf([one]), ...insertSlots(sourceId(one.name), one.inserts)] : [],
    ))
      patches[slot.id] = await this.patches.plan(slot, config, recipe, problems, true);
    while (patches.panner?.kind === 'gain' && seats.length < USUAL_SEATS) seats.push(undefined);
    const rig = show.headphones ? unaligned(config.rig) : config.rig;
    const tuning = {
      crossover: registry.findDuty('crossover'),
      alignment: registry.findDuty('alignment'),
    };
    const scope = scopeOf(show.config, config);
    return {
      spec: {
        base: entry.base,
        format: show.format,
        scope,
        rig,
        layout,
        patches,
        tuning,
        strip: registry.findDuty('strip'),
        sources,
        seats,
        mixes,
        script,
      },
      complete: routed,
    };
  }

  async source(source: SourceConfig, problems: Problems): Promise<SourceSpec> {
    const { sound, origin } = source;
    if (sound.kind !== 'file') return source;
    const { registry } = this;
    const { config: show, format } = this.show;
    const label = labelFor(show.folder, sound.path);
    try {
      const { openSoundFile } = await import('../io/sound/reader.js');
      const options = { plugins: registry, loop: sound.loop };
      const file = await openSoundFile(sound.path, label, format.sampleRate, options);
      await file.close();
      const stream = planStream(source, sound, file, { ...format, label, problems });
      return { ...source, stream, frames: file.frames, decodedBy: file.decodedBy };
    } catch (error) {
      return problems.catch(error, origin) ?? source;
    }
  }

  /** In a tolerant show, one whose file cannot be read is silent. */
  private async declared(source: SourceConfig, problems: Problems): Promise<SourceSpec> {
    await giveWay();
    if (!this.show.tolerant) return this.source(source, problems);
    const own = new Problems();
    const measured = await this.source(source, own);
    problems.addWarnings(own.warnings);
    return own.errors.length > 0 ? silenced(source, own.errors) : measured;
  }

  /** A source that joined and no longer fits the files is dropped, so that it holds up no reload. */
  private async seats(
    config: ProjectConfig,
    joined: readonly (SourceDescription | null)[],
    problems: Problems,
  ): Promise<(SourceSpec | undefined)[]> {
    const seats = new Array<SourceSpec | undefined>(joined.length).fill(undefined);
    const read = joined.map((description) => {
      const own = new Problems();
      const source =
        description &&
        own.attempt(undefined, () => readJoiningSource(this.show.config, config, description));
      return { description, source, own };
    });
    const others = read.flatMap(({ source }) => source ?? []);
    for (const [seat, { description, source, own }] of read.entries()) {
      if (config.sources.some(({ name }) => name === description?.name))
        own.error('project.yaml now has a source of that name');
      if (
        source &&
        (source.sends.length > 0 ||
          source.inserts.length > 0 ||
          source.to.some(({ bus }) => bus === 'mix'))
      )
        checkRouting({ ...config, sources: [...config.sources, ...others] }, own, source);
      const measured =
        source && own.errors.length === 0 ? await this.source(source, own) : undefined;
      if (own.errors.length === 0) seats[seat] = measured;
      else
        problems.warn(
          `the source "${description?.name}" that had joined ${config.entry.base} is dropped: ${own.errors[0].message}`,
          'Add it again once that is mended.',
        );
    }
    return seats;
  }

  private async layout(
    config: ProjectConfig,
    recipe: Recipe,
    problems: Problems,
  ): Promise<Layout | undefined> {
    const named = config.rig.panner?.layout;
    if (recipe.panner?.layout || !named) return recipe.panner?.layout;
    try {
      const known = this.layouts.get(config.rig) ?? presetLayout(named.value);
      if (known) return known;
      const { loadLayout } = await import('../show/layout.js');
      const files = createShowFiles(scopeOf(this.show.config, config));
      const layout = await loadLayout(
        named,
        files,
        (ending) => this.registry.layoutFormats(ending),
        ({ message, fix, origin }) => problems.warn(message, fix, origin),
        (text, file) => this.thread.run('layout', text, file),
      );
      this.layouts.set(config.rig, layout);
      return layout;
    } catch (error) {
      return problems.catch(error, named.origin);
    }
  }
}
