import path from 'node:path';
import type { ProjectConfig, ProjectEntry } from '../show/model.js';
import { Problems, problemsOf } from '../sdk/problems.js';
import { loadProject } from '../show/project.js';
import { createShowFiles } from '../show/show-files.js';
import { sizeOfAtoms } from '../control/message-size.js';
import type { ProjectContext } from '../control/project-context.js';
import { ProjectPoints } from '../control/project-points.js';
import { LISTENER_PREFIX } from '../control/system-points.js';
import type { ChainReport, ChainSpec } from '../graph/chain-spec.js';
import type { MixPayload } from '../engine/chain-mixer.js';
import { STAGES, Target } from '../engine/commands.js';
import { nextEdge } from '../engine/time.js';
import { formatProblem, UserError } from '../sdk/index.js';
import type { ControlValue, ProjectInfo, StageName } from '../sdk/index.js';
import { applyConfigured, carriedStates, checkModulators, type Carry } from './carry.js';
import { planChain, stageLines } from './plan.js';
import {
  AS_CONFIGURED,
  compacted,
  lineOf,
  originOfSent,
  sentMessage,
  withMessage,
  withMessages,
  withoutMessages,
  withPanner,
  type Recipe,
  type SentMessage,
} from './recipe.js';
import type { Services } from './services.js';
import { TaskQueue } from './task-queue.js';

/** The chain that a project is playing, and all that it was made from. */
export interface Build {
  readonly chain: number;
  readonly config: ProjectConfig;
  readonly spec: ChainSpec;
  readonly report: ChainReport;
  readonly points: ProjectPoints;
  configured: Carry['configured'];
}

interface RebuildOptions {
  /** By default, the one that is playing. */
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
const WARNINGS_KEPT = 1000;

let chainsMade = 0;

/** A project's life: each change builds a new chain beside the old one, then hands over. */
export class Project {
  readonly queue: TaskQueue;
  build: Build | undefined;
  recipe: Recipe = AS_CONFIGURED;
  /** What it was before its panner was last swapped. */
  beforeSwap: Recipe | undefined;
  /** A fault has silenced it. */
  down = false;
  /** The chains that may still be heard and that number their sources alike. */
  chains: number[] = [];
  private warned = new Set<string>();
  private uncompacted = 0;

  constructor(
    private readonly services: Services,
    public entry: ProjectEntry,
  ) {
    this.queue = new TaskQueue(services.clock);
  }

  /** Whether an address or a control point lies below its base. */
  readonly owns = (path: string): boolean =>
    path.startsWith(this.entry.base) && path[this.entry.base.length] === '/';

  get state(): ProjectInfo['state'] {
    if (this.build) return this.down ? 'restarting' : 'loaded';
    return this.queue.loading ? 'loading' : 'unloaded';
  }

  info(): ProjectInfo {
    const { entry, build, services } = this;
    const show = services.show.folder;
    const folder = build?.config.folder ?? path.join(show, 'Projects', entry.name);
    return {
      base: entry.base,
      name: entry.name,
      autoload: entry.autoload,
      state: this.state,
      folder,
      files: createShowFiles(build?.spec.scope ?? { show, folders: [folder] }),
      sources: build?.report.sources ?? [],
      stages: build?.report.stages ?? [],
      layout: build?.report.layout,
      pannerChannels: build?.report.pannerChannels ?? [],
      auxOutputs: build?.report.auxOutputs ?? 0,
    };
  }

  requireBuild(): Build {
    if (this.build) return this.build;
    throw new UserError(
      `the project ${this.entry.base} is not loaded`,
      `Send /AM/Load ${this.entry.base} first.`,
    );
  }

  carry(): Carry | undefined {
    const { build } = this;
    return (
      build && {
        epoch: build.points.context.epoch,
        sourceNames: build.report.sources.map(({ name }) => name),
        patches: Object.fromEntries(build.report.stages.map(({ stage, name }) => [stage, name])),
        lines: stageLines(build.config.rig),
        configured: build.configured,
        states: this.services.store.entries(this.owns),
      }
    );
  }

  /** Keeps a message that the playing chain was sent, for the chains after it. */
  remember(stage: StageName, sent: SentMessage): void {
    this.recipe = withMessage(this.recipe, stage, sent);
    if ((this.uncompacted += sizeOfAtoms(sent.atoms)) < COMPACT_BYTES) return;
    [this.recipe, this.uncompacted] = [compacted(this.recipe), 0];
  }

  // The methods below are the work of tasks: call them through `queue`.

  /** Reads its files again. What was changed at run time stands, where the files have not changed. */
  async read(recipe: Recipe, saved?: Carry): Promise<void> {
    const problems = new Problems();
    const config = this.readConfig(recipe, problems);
    const before = this.build ? stageLines(this.build.config.rig) : saved?.lines;
    const after = stageLines(config.rig);
    for (const stage of STAGES.filter((one) => before && before[one] !== after[one]))
      recipe = stage === 'panner' ? withPanner(recipe, undefined) : withMessages(recipe, stage, []);
    await this.rebuild(recipe, { config, problems, saved });
  }

  /** If the new chain cannot be built, this throws and nothing has changed. */
  async rebuild(recipe: Recipe, options: RebuildOptions = {}): Promise<void> {
    const { config = this.requireBuild().config, problems = new Problems(), saved } = options;
    const { hooks, store, engine, clock } = this.services;
    let built;
    try {
      built = await this.make(config, recipe, problems);
    } catch (error) {
      const rest = this.withoutRefused(recipe, error, options.asked);
      if (!rest) throw error;
      return this.rebuild(rest, { ...options, problems: undefined });
    }
    if (this.build) await engine.survey?.(this.build.chain);
    const before = this.build?.report.stages.find(({ stage }) => stage === 'panner');
    const panner = built.report.stages.find(({ stage }) => stage === 'panner');
    const swapped = before && panner && lineOf(before) !== lineOf(panner);
    const wasLoaded = this.build !== undefined;
    for (const { position } of this.build?.points.sources ?? []) {
      position.pin(before?.name !== panner?.name);
    }
    if (swapped) this.beforeSwap = config === this.build?.config ? this.recipe : undefined;
    this.recipe = recipe;
    this.adopt({ ...built, config }, this.carry() ?? saved);

    const project = this.info();
    if (panner) hooks.pannerCreated.call({ project, panner });
    if (swapped) hooks.pannerSwapped.call({ project, panner, previous: before });
    hooks[wasLoaded ? 'projectChanged' : 'projectLoad'].call(project);
    store.replay((point) => this.owns(point) || point.startsWith(LISTENER_PREFIX), [built.chain]);
    this.chains.push(built.chain);
    engine.start(built.chain, nextEdge(clock.now), this.requireBuild().points.context.epoch);
  }

  /** Builds it only to see what it is. */
  async describe(): Promise<ChainReport> {
    const problems = new Problems();
    const { chain, report } = await this.make(
      this.readConfig(AS_CONFIGURED, problems),
      AS_CONFIGURED,
      problems,
    );
    this.services.engine.discard(chain);
    return report;
  }

  unload(): void {
    if (!this.build) return;
    const { hooks, store, sender, clock } = this.services;
    hooks.projectUnload.call(this.info());
    sender.send([Target.outputs], { due: nextEdge(clock.now) }, {
      type: 'leave',
      project: this.entry.base,
    } satisfies MixPayload);
    this.build = this.beforeSwap = undefined;
    [this.recipe, this.chains, this.down] = [AS_CONFIGURED, [], false];
    store.remove(this.owns);
  }

  /** Sends a message to a new instance of a patch, off the audio path. */
  rebuildWith(stage: StageName, asked: SentMessage): Promise<void> {
    return this.rebuild(withMessage(compacted(this.recipe), stage, asked), { asked });
  }

  /**
   * A message can enter the recipe before any patch has seen it, as while the project is down. If
   * such messages failed a build, this gives the recipe without them.
   */
  private withoutRefused(recipe: Recipe, error: unknown, asked?: SentMessage): Recipe | undefined {
    const problems = new Map(problemsOf(error).map((problem) => [problem.origin?.file, problem]));
    let found = false;
    const rest = withoutMessages(recipe, (sent, stage) => {
      const problem = problems.get(originOfSent(this.entry.base, stage, sent).file);
      if (!problem || sent.key === asked?.key) return false;
      this.services.log.warn({ ...problem, fix: 'The project goes on without this message.' });
      return (found = true);
    });
    return found ? rest : undefined;
  }

  private readConfig({ configFile }: Recipe, problems: Problems): ProjectConfig {
    const config = loadProject(this.services.show, this.entry, problems, {
      config: configFile,
      confined: configFile !== undefined,
    });
    if (config) return config;
    problems.throwIfAny();
    throw new UserError(`the project ${this.entry.base} cannot be read`);
  }

  private async make(
    config: ProjectConfig,
    recipe: Recipe,
    problems: Problems,
  ): Promise<Pick<Build, 'chain' | 'spec' | 'report'>> {
    const { services } = this;
    const { spec, complete } = await planChain(services, config, recipe, problems);
    const chain = ++chainsMade;
    let report: ChainReport | undefined;
    // `check` goes on, to report everything at once.
    if (problems.errors.length === 0 || (complete && services.mode === 'check')) {
      try {
        report = await services.engine.build(chain, spec);
        problems.warnings.push(...report.warnings);
        checkModulators(config, report, (stage) => stage !== 'panner' || !recipe.panner);
      } catch (error) {
        problems.catch(error);
      }
    }
    const warnings = new Map(problems.warnings.map((warning) => [formatProblem(warning), warning]));
    for (const [text, warning] of warnings) if (!this.warned.has(text)) services.log.warn(warning);
    this.warned = new Set([
      ...(problems.errors.length > 0 || this.build ? [...this.warned].slice(-WARNINGS_KEPT) : []),
      ...warnings.keys(),
    ]);
    if (problems.errors.length > 0) services.engine.discard(chain);
    problems.throwIfAny();
    if (!report) throw new UserError(`the project ${this.entry.base} cannot be built`);
    return { chain, spec, report };
  }

  private adopt(
    built: Pick<Build, 'chain' | 'config' | 'spec' | 'report'>,
    carry: Carry | undefined,
  ): void {
    const { store, sender, clock, engine, log } = this.services;
    const { chain, spec, report, config } = built;
    const names = report.sources.map(({ name }) => name);
    if (JSON.stringify(names) !== JSON.stringify(carry?.sourceNames)) this.chains = [];
    const before = this.build?.chain ?? 0;
    const context: ProjectContext = {
      ...{ store, sender, clock, spec, report },
      epoch: carry?.epoch ?? nextEdge(clock.now),
      chains: () => this.chains,
      current: () => (this.chains.includes(chain) ? [chain] : []),
      telemetry: () => {
        const all = engine.telemetry()?.chains;
        return all?.get(chain) ?? (this.chains.includes(before) ? all?.get(before) : undefined);
      },
      rebuildWith: (stage: StageName, id: string, value: ControlValue) => {
        const message = sentMessage([id, typeof value === 'boolean' ? Number(value) : value], 1);
        this.queue
          .add('build', () => this.rebuildWith(stage, message), { key: `${stage} ${id}` })
          .catch(log.refused);
      },
    };
    // Making every source's points anew would hold up the messages that arrive during a swap.
    const lengths = ({ sources }: ChainSpec): string => sources.map(({ frames }) => frames).join();
    const kept =
      this.build?.config === config &&
      this.chains.length > 0 &&
      lengths(this.build.spec) === lengths(spec)
        ? this.build.points
        : undefined;
    const points = kept?.follow(context) ?? new ProjectPoints(context);
    this.build = { ...built, points, configured: {} };
    this.down = false;
    store.remove(this.owns, kept && `${spec.base}/source/`);
    if (carry) store.restore(carriedStates(carry, spec.base, report));
    this.build.configured = applyConfigured(points, config, carry?.configured ?? {});
  }
}
