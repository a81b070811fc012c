import path from 'node:path';
import { Advice } from '../control/advice.js';
import { ChainIndex } from '../control/chain-index.js';
import type { ShowClock } from '../control/clock.js';
import { CommandSender } from '../control/command-sender.js';
import { sizeOfAtoms } from '../control/message-size.js';
import type { ProjectContext } from '../control/project-context.js';
import { ControlStore } from '../control/store.js';
import { LISTENER_PREFIX } from '../control/system-points.js';
import { Target } from '../engine/commands.js';
import type { MixPayload } from '../engine/handover.js';
import { nextEdge } from '../engine/time.js';
import type { ChainReport } from '../graph/chain-spec.js';
import { lineOf } from '../graph/slots.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import { EngineLostError, type Engine } from '../runtime/protocol.js';
import { UserError, type ProjectInfo } from '../sdk/index.js';
import { Problems, problemsOf } from '../sdk/problems.js';
import { eachInSlices, freshSlice, giveWay } from '../sdk/slices.js';
import type { ProjectConfig, ProjectEntry, SourceConfig } from '../show/model.js';
import { findFolder } from '../show/project.js';
import { createShowFiles } from '../show/show-files.js';
import { brokenIn, refuseNewlyBroken, withStandIns } from './broken-sources.js';
import { pannerOf, type Build, type MadeChain } from './build.js';
import { carryOf, patchLines, type Carry } from './carry.js';
import { ChainMaker } from './chain-maker.js';
import { EndsEngineError } from './crash-guard.js';
import { DocumentThread, noting } from './document-thread.js';
import { OpenDocuments } from './open-documents.js';
import { haveSameSources, prepareMove } from './move-state.js';
import {
  AS_CONFIGURED,
  compacted,
  hasSameMessages,
  originOfSent,
  sentMessage,
  withMessage,
  withMessages,
  withoutMessages,
  withPanner,
  type Recipe,
  type SentMessage,
} from './recipe.js';
import { Shelf, takesAway } from './shelf.js';
import { TaskQueue } from './task-queue.js';
import { CLOCK, CurrentShow, ENGINE, ENTRY } from './tokens.js';

/** A project as it was in an earlier run, or before it left the show. */
export interface Saved {
  readonly recipe: Recipe;
  readonly carry: Carry;
}

/** How a project's files are to be taken. */
export interface Reading {
  readonly saved?: Carry;
  /** They may be half-saved or broken, so the state of what they no longer hold is kept. */
  readonly shelve?: boolean;
  /** One of them looks cut short, so the state that their values write over is kept too. */
  readonly cutShort?: boolean;
  /** Asked before anything changes. */
  readonly wanted?: (made: MadeChain) => boolean;
}

interface RebuildOptions extends Reading {
  /** By default, the one that is playing. With one that was read again, a build is made only if needed. */
  readonly config?: ProjectConfig;
  /** What reading it gave. */
  readonly problems?: Problems;
  /** The recipe before the files took anything from it. Set only when they were read again. */
  readonly told?: Recipe;
  /** The message that the rebuild is for. The others in the recipe are only replayed. */
  readonly asked?: SentMessage;
  /** How many engines have gone while it was being built. */
  readonly losses?: number;
}

/** Enough for the crash guard to find which patch of a build it is that ends the engine. */
const MOST_LOSSES = 5;
/** How much may pile up for replay before the messages that were replaced are cleared out. */
const COMPACT_BYTES = 2 ** 18;

/** A project's life: a change to its graph builds a new chain beside the old one, then hands over. */
@injectable()
export class Project {
  readonly queue: TaskQueue;
  build: Build | undefined;
  recipe: Recipe = AS_CONFIGURED;
  /** What it was before its panner was last swapped. */
  beforeSwap: Recipe | undefined;
  /** A fault has silenced it. */
  down = false;
  /** The chains that may still be heard, oldest first. Replace the array, and never change it. */
  chains: readonly ChainIndex[] = [];
  /** It is broken, and this is what it will start from once it is mended. */
  waiting: Saved | undefined;
  onBuilt: () => void = () => undefined;
  private readonly shelf: Shelf;
  private uncompacted = 0;

  constructor(
    @inject(ENTRY) public entry: ProjectEntry,
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(ChainMaker) private readonly maker: ChainMaker,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(ENGINE) private readonly engine: Engine,
    @inject(CommandSender) private readonly sender: CommandSender,
    @inject(ControlStore) private readonly store: ControlStore,
    @inject(HostHooks) private readonly hooks: HostHooks,
    @inject(Advice) private readonly advice: Advice,
    @inject(DocumentThread) private readonly thread: DocumentThread,
    @inject(OpenDocuments) private readonly documents: OpenDocuments,
    @inject(Log) private readonly log: Log,
  ) {
    this.queue = new TaskQueue(clock);
    this.shelf = new Shelf(clock);
  }

  /** Whether an address or a control point lies below its base. */
  readonly owns = (path: string): boolean =>
    path.startsWith(this.entry.base) && path[this.entry.base.length] === '/';

  get state(): ProjectInfo['state'] {
    if (this.build) return this.down ? 'restarting' : 'loaded';
    return this.queue.loading ? 'loading' : 'unloaded';
  }

  info(): ProjectInfo {
    const { entry, build } = this;
    const show = this.show.config.folder;
    const folder = build?.config.folder ?? path.join(show, 'Projects', entry.name);
    return {
      base: entry.base,
      name: entry.name,
      autoload: entry.autoload,
      state: this.state,
      folder,
      files: createShowFiles(build?.spec.scope ?? { show, folders: [folder] }),
      ...(build?.info ?? { sources: [], stages: [], inserts: [], mixes: [] }),
      latency: build?.report.latency ?? 0,
      layout: build?.report.layout,
      radius: build?.report.radius ?? 1,
      pannerChannels: build?.report.pannerChannels ?? [],
      auxChannels: build?.report.auxChannels ?? [],
      auxOutputs: build?.report.auxOutputs ?? 0,
    };
  }

  requireBuild(): Build {
    if (this.build) return this.build;
    const { base } = this.entry;
    throw new UserError(
      `the project ${base} is not loaded`,
      this.waiting
        ? 'It is broken, and loads once it is mended: the status says what is wrong.'
        : `${this.advice.on('load', base)} first.`,
    );
  }

  carry(): Carry | undefined {
    const [{ build }, outline] = [this, this.carryOutline()];
    if (!build || !outline) return outline;
    return {
      ...outline,
      states: this.store.entries(this.owns),
      configured: { ...build.configured.strips, ...build.configured.patches },
    };
  }

  /** Without the long parts that a build has: its states, and what the files gave. */
  carryOutline(): Carry | undefined {
    const { build } = this;
    if (!build) return this.waiting?.carry;
    return {
      ...carryOf(build, []),
      configured: {},
      ...(this.shelf.items.length > 0 && { shelf: this.shelf.items }),
    };
  }

  /** Keeps a message that a patch of the playing chain was sent, for the chains after it. */
  remember(patch: string, sent: SentMessage): void {
    this.recipe = withMessage(this.recipe, patch, sent);
    if ((this.uncompacted += sizeOfAtoms(sent.atoms)) < COMPACT_BYTES) return;
    [this.recipe, this.uncompacted] = [compacted(this.recipe), 0];
  }

  // The methods below are the work of tasks: call them through `queue`.

  /** Reads its files again. What was changed at run time stands, where the files have not changed. */
  async read(recipe: Recipe, reading: Reading = {}): Promise<void> {
    const { build, show } = this;
    try {
      await this.readOwn(recipe, reading);
    } finally {
      // A fault in these files keeps no change in a plugin's from the show, and no error from `check`.
      const declined = reading.wanted && this.build === build;
      if (build && !declined) await this.documents.follow(() => this.info());
      else if (!this.build && show.mode === 'check') {
        const folder = new Problems().attempt(undefined, () => findFolder(show.config, this.entry));
        if (folder)
          await this.documents.follow(() => ({ ...this.info(), state: 'unloaded', folder }));
      }
    }
  }

  private async readOwn(recipe: Recipe, reading: Reading): Promise<void> {
    const [problems, told, { saved }] = [new Problems(), recipe, reading];
    const config = await this.readConfig(recipe, problems);
    const before = this.build ? patchLines(this.build.config) : (saved?.lines ?? {});
    const after = patchLines(config);
    for (const id of Object.keys(before).filter((one) => before[one] !== after[one]))
      recipe = id === 'panner' ? withPanner(recipe, undefined) : withMessages(recipe, id, []);
    if (this.build) this.shelf.expire(this.build);
    else this.shelf.items = saved?.shelf ?? [];
    recipe = this.shelf.recall(recipe, before, after);
    await this.rebuild(recipe, { ...reading, config, problems, told });
  }

  /** If the new chain cannot be built, this throws and nothing has changed. */
  async rebuild(recipe: Recipe, options: RebuildOptions = {}): Promise<void> {
    const { config = this.requireBuild().config, problems = new Problems() } = options;
    const mayServe =
      options.config && !this.down && !this.build?.faulted && hasSameMessages(recipe, this.recipe);
    let made: MadeChain;
    try {
      made = await this.maker.make(config, recipe, problems, mayServe ? this.build : undefined);
    } catch (error) {
      if (error instanceof EngineLostError) return this.afterLoss(error, recipe, options);
      const rest = this.withoutRefused(recipe, error, options.asked);
      if (rest) return this.rebuild(rest, { ...options, problems: undefined });
      const spared = this.show.tolerant && withStandIns(config, problemsOf(error), this.heard);
      if (!spared) throw error;
      return this.rebuild(recipe, { ...options, config: spared, problems: undefined });
    }
    await giveWay();
    if (this.accepts(made, options)) await this.changeTo(made, recipe, options);
  }

  /** Builds it only to see what it is. */
  async describe(): Promise<ChainReport> {
    const problems = new Problems();
    const { chain, report } = await this.maker.make(
      await this.readConfig(AS_CONFIGURED, problems),
      AS_CONFIGURED,
      problems,
    );
    this.engine.discard(chain);
    return report;
  }

  unload(): void {
    if (this.waiting) [this.waiting, this.recipe] = [undefined, AS_CONFIGURED];
    if (!this.build) return;
    this.hooks.projectUnload.call(this.info());
    const leave: MixPayload = { type: 'leave', project: this.entry.base };
    this.sender.send([Target.inputs], { due: nextEdge(this.clock.now) }, leave);
    this.build = this.beforeSwap = undefined;
    [this.recipe, this.chains, this.down] = [AS_CONFIGURED, [], false];
    this.store.remove(this.owns);
    this.maker.forget();
    this.documents.release(this.entry.base);
  }

  /** Sends a message to a new instance of a patch, off the audio path. */
  rebuildWith(patch: string, asked: SentMessage): Promise<void> {
    return this.rebuild(withMessage(compacted(this.recipe), patch, asked), { asked });
  }

  /** Its sources, unless a fault has left nothing to lose. */
  private get heard(): readonly SourceConfig[] | undefined {
    const { build } = this;
    return build && !this.down && !build.faulted ? build.spec.sources : undefined;
  }

  /** Whether a chain made from files that were read again is to play. If not, it is discarded. */
  private accepts(made: MadeChain, { told, wanted }: RebuildOptions): boolean {
    const { chain, spec } = made;
    let accepted = false;
    try {
      if (told && this.heard) refuseNewlyBroken(this.heard, spec.sources);
      return (accepted = wanted?.(made) ?? true);
    } finally {
      if (!accepted && chain !== this.build?.chain) this.engine.discard(chain);
    }
  }

  /** The state as it is, if `made` may lose a part that could be wanted again. */
  private toShelve(made: MadeChain, options: RebuildOptions): Carry | undefined {
    const { build } = this;
    if (!build) return options.saved;
    const unmeant = options.shelve ?? brokenIn(made.spec.sources).length > 0;
    return options.cutShort || (unmeant && takesAway(build, made)) ? this.carry() : undefined;
  }

  private settle(left: Carry | undefined, options: RebuildOptions): void {
    const build = this.requireBuild();
    if (left) this.shelf.keep(left, options.told ?? this.recipe, build, options.cutShort ?? false);
    if (options.told) this.shelf.restore(build);
    this.waiting = undefined;
    this.onBuilt();
  }

  /**
   * A message can enter the recipe before any patch has seen it, as while the project is down. If
   * such messages failed a build, this gives the recipe without them.
   */
  private withoutRefused(recipe: Recipe, error: unknown, asked?: SentMessage): Recipe | undefined {
    const problems = new Map(problemsOf(error).map((problem) => [problem.origin?.file, problem]));
    let found = false;
    const rest = withoutMessages(recipe, (sent, patch) => {
      const problem = problems.get(originOfSent(this.entry.base, patch, sent).file);
      if (!problem || sent.key === asked?.key) return false;
      this.log.warn({ ...problem, fix: 'The project goes on without this message.' });
      return (found = true);
    });
    return found ? rest : undefined;
  }

  private async readConfig({ configFile }: Recipe, problems: Problems): Promise<ProjectConfig> {
    const outcome = await this.thread.run('project', this.show.config, this.entry, {
      config: configFile,
      confined: configFile !== undefined,
      standIns: this.show.tolerant,
    });
    const config = noting(problems, outcome);
    if (config) return config;
    // One of them may name the file that was meant to be the config.
    if (!this.build && !this.waiting) problems.warnings.forEach(this.log.warn);
    problems.throwIfAny();
    throw new UserError(`the project ${this.entry.base} cannot be read`);
  }

  private async afterLoss(
    error: EngineLostError,
    recipe: Recipe,
    options: RebuildOptions,
  ): Promise<void> {
    const { losses = 0 } = options;
    if (losses >= MOST_LOSSES) throw new EndsEngineError(this.entry.base, error);
    await this.rebuild(recipe, { ...options, problems: undefined, losses: losses + 1 });
  }

  /** Messages are handled all through this. For them the project changes in one step. */
  private async changeTo(made: MadeChain, recipe: Recipe, options: RebuildOptions): Promise<void> {
    const { hooks, store, engine, clock, build } = this;
    const isNew = made.chain !== build?.chain;
    const index = isNew && (await ChainIndex.of(made.chain, made.spec, made.report));
    if (build && isNew) await engine.survey?.(build.chain);
    const [before, panner] = [pannerOf(build), pannerOf(made)];
    const swapped = before && panner && lineOf(before) !== lineOf(panner);
    await eachInSlices(build && isNew ? build.points.sources.values() : [], ({ position }) =>
      position.pin(before?.name !== panner?.name),
    );
    await giveWay();
    const context = this.contextFor(made, options.saved);
    const move = await prepareMove(made, context, build ?? options.saved);
    await freshSlice();
    if (engine.holds?.(made.chain) === false) {
      move.cancel();
      return this.afterLoss(new EngineLostError('the engine has ended'), recipe, options);
    }

    if (swapped) this.beforeSwap = made.config === build?.config ? this.recipe : undefined;
    // A source that had joined may have been dropped.
    this.recipe = {
      ...recipe,
      seats: recipe.seats?.map((one, seat) => (made.spec.seats[seat] ? one : null)),
    };
    const left = this.toShelve(made, options);
    this.down = false;
    move.commit((next) => (this.build = next));
    this.settle(left, options);
    const project = this.info();
    if (panner && isNew) hooks.pannerCreated.call({ project, panner });
    if (swapped) hooks.pannerSwapped.call({ project, panner, previous: before });
    hooks[build ? 'projectChanged' : 'projectLoad'].call(project);
    if (!index) return;

    this.chains = [...this.chains, index];
    await store.replayTo(
      made.chain,
      (point) => this.owns(point) || point.startsWith(LISTENER_PREFIX),
    );
    if (!build) await this.documents.follow(() => this.info());
    engine.start(made.chain, nextEdge(clock.now), context.epoch);
  }

  private contextFor(made: MadeChain, saved: Carry | undefined): ProjectContext {
    const { store, sender, clock, engine, build } = this;
    const { chain, spec, report } = made;
    const before = build && haveSameSources(build, made) ? build.chain : undefined;
    return {
      ...{ store, sender, clock, spec, report },
      epoch: build?.points.context.epoch ?? saved?.epoch ?? nextEdge(clock.now),
      chains: () => this.chains,
      telemetry: () => {
        const all = engine.telemetry()?.chains;
        return all?.get(chain) ?? (before === undefined ? undefined : all?.get(before));
      },
      rebuildWith: (patch, id, value) => {
        const message = sentMessage([id, typeof value === 'boolean' ? Number(value) : value], 1);
        this.queue
          .add('build', () => this.rebuildWith(patch, message), { key: `${patch} ${id}` })
          .catch(this.log.refused);
      },
    };
  }
}
