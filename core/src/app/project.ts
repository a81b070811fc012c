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
import type { Engine } from '../runtime/protocol.js';
import { UserError, type ProjectInfo } from '../sdk/index.js';
import { Problems, problemsOf } from '../sdk/problems.js';
import type { ProjectConfig, ProjectEntry } from '../show/model.js';
import { loadProject } from '../show/project.js';
import { createShowFiles } from '../show/show-files.js';
import { pannerOf, type Build, type MadeChain } from './build.js';
import { carryOf, patchLines, type Carry } from './carry.js';
import { ChainMaker } from './chain-maker.js';
import { haveSameSources, moveState } from './move-state.js';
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
import { TaskQueue } from './task-queue.js';
import { CLOCK, CurrentShow, ENGINE, ENTRY } from './tokens.js';

interface RebuildOptions {
  /** By default, the one that is playing. With one that was read again, a build is made only if needed. */
  readonly config?: ProjectConfig;
  /** What reading it gave. */
  readonly problems?: Problems;
  /** From an earlier run. */
  readonly saved?: Carry;
  /** The message that the rebuild is for. The others in the recipe are only replayed. */
  readonly asked?: SentMessage;
}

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
    @inject(Log) private readonly log: Log,
  ) {
    this.queue = new TaskQueue(clock);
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
      pannerChannels: build?.report.pannerChannels ?? [],
      auxOutputs: build?.report.auxOutputs ?? 0,
    };
  }

  requireBuild(): Build {
    if (this.build) return this.build;
    const { base } = this.entry;
    throw new UserError(
      `the project ${base} is not loaded`,
      `${this.advice.on('load', base)} first.`,
    );
  }

  carry(): Carry | undefined {
    const { build } = this;
    return (
      build && {
        ...carryOf(build, this.store.entries(this.owns)),
        configured: { ...build.configured.strips, ...build.configured.patches },
      }
    );
  }

  /** Keeps a message that a patch of the playing chain was sent, for the chains after it. */
  remember(patch: string, sent: SentMessage): void {
    this.recipe = withMessage(this.recipe, patch, sent);
    if ((this.uncompacted += sizeOfAtoms(sent.atoms)) < COMPACT_BYTES) return;
    [this.recipe, this.uncompacted] = [compacted(this.recipe), 0];
  }

  // The methods below are the work of tasks: call them through `queue`.

  /** Reads its files again. What was changed at run time stands, where the files have not changed. */
  async read(recipe: Recipe, saved?: Carry): Promise<void> {
    const problems = new Problems();
    const config = this.readConfig(recipe, problems);
    const before = this.build ? patchLines(this.build.config) : (saved?.lines ?? {});
    const after = patchLines(config);
    for (const id of Object.keys(before).filter((one) => before[one] !== after[one]))
      recipe = id === 'panner' ? withPanner(recipe, undefined) : withMessages(recipe, id, []);
    await this.rebuild(recipe, { config, problems, saved });
  }

  /** If the new chain cannot be built, this throws and nothing has changed. */
  async rebuild(recipe: Recipe, options: RebuildOptions = {}): Promise<void> {
    const { config = this.requireBuild().config, problems = new Problems(), saved } = options;
    const { hooks, store, engine, clock } = this;
    const mayServe =
      options.config && !this.down && !this.build?.faulted && hasSameMessages(recipe, this.recipe);
    let made: MadeChain;
    try {
      made = await this.maker.make(config, recipe, problems, mayServe ? this.build : undefined);
    } catch (error) {
      const rest = this.withoutRefused(recipe, error, options.asked);
      if (!rest) throw error;
      return this.rebuild(rest, { ...options, problems: undefined });
    }
    const { build } = this;
    const isNew = made.chain !== build?.chain;
    if (build && isNew) await engine.survey?.(build.chain);
    const [before, panner] = [pannerOf(build), pannerOf(made)];
    const swapped = before && panner && lineOf(before) !== lineOf(panner);
    for (const { position } of build && isNew ? build.points.sources.values() : [])
      position.pin(before?.name !== panner?.name);
    if (swapped) this.beforeSwap = config === build?.config ? this.recipe : undefined;
    // A source that had joined may have been dropped.
    this.recipe = {
      ...recipe,
      seats: recipe.seats?.map((one, seat) => (made.spec.seats[seat] ? one : null)),
    };
    const { epoch } = this.adopt(made, saved);
    const project = this.info();
    if (panner && isNew) hooks.pannerCreated.call({ project, panner });
    if (swapped) hooks.pannerSwapped.call({ project, panner, previous: before });
    hooks[build ? 'projectChanged' : 'projectLoad'].call(project);
    if (!isNew) return;
    this.chains = [...this.chains, new ChainIndex(made.chain, made.spec, made.report)];
    await store.replayTo(
      made.chain,
      (point) => this.owns(point) || point.startsWith(LISTENER_PREFIX),
    );
    engine.start(made.chain, nextEdge(clock.now), epoch);
  }

  /** Builds it only to see what it is. */
  async describe(): Promise<ChainReport> {
    const problems = new Problems();
    const { chain, report } = await this.maker.make(
      this.readConfig(AS_CONFIGURED, problems),
      AS_CONFIGURED,
      problems,
    );
    this.engine.discard(chain);
    return report;
  }

  unload(): void {
    if (!this.build) return;
    this.hooks.projectUnload.call(this.info());
    const leave: MixPayload = { type: 'leave', project: this.entry.base };
    this.sender.send([Target.inputs], { due: nextEdge(this.clock.now) }, leave);
    this.build = this.beforeSwap = undefined;
    [this.recipe, this.chains, this.down] = [AS_CONFIGURED, [], false];
    this.store.remove(this.owns);
    this.maker.forget();
  }

  /** Sends a message to a new instance of a patch, off the audio path. */
  rebuildWith(patch: string, asked: SentMessage): Promise<void> {
    return this.rebuild(withMessage(compacted(this.recipe), patch, asked), { asked });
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

  private readConfig({ configFile }: Recipe, problems: Problems): ProjectConfig {
    const config = loadProject(this.show.config, this.entry, problems, {
      config: configFile,
      confined: configFile !== undefined,
    });
    if (config) return config;
    problems.throwIfAny();
    throw new UserError(`the project ${this.entry.base} cannot be read`);
  }

  private adopt(made: MadeChain, saved: Carry | undefined): ProjectContext {
    const { store, sender, clock, engine, build } = this;
    const { chain, spec, report } = made;
    const before = build && haveSameSources(build, made) ? build.chain : undefined;
    const context: ProjectContext = {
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
    this.down = false;
    moveState(made, context, build ?? saved, (next) => (this.build = next));
    return context;
  }
}
