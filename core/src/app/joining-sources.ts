import { lengthOf } from '../control/playback.js';
import type { SourceSpec } from '../graph/chain-spec.js';
import { checkRouting } from '../graph/check-routing.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { foldName, UserError, type SourceDescription, type SourceFacts } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import type { ProjectConfig, ShowConfig, SourceConfig } from '../show/model.js';
import { loadProject, readJoiningSource } from '../show/project.js';
import type { Build } from './build.js';
import { checkSourceValues } from './check-values.js';
import { Planner } from './plan.js';
import { Project } from './project.js';
import { CurrentShow } from './tokens.js';

/** Reads and checks the sources that are to join one project. Each method throws all that is wrong. */
@injectable()
export class JoiningSources {
  /** The files of a project that is not loaded, read once for all the sources that are asked about. */
  private unloaded?: { readonly show: ShowConfig; readonly config: ProjectConfig | undefined };

  constructor(
    @inject(Project) private readonly project: Project,
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(Planner) private readonly planner: Planner,
    @inject(Log) private readonly log: Log,
  ) {}

  async read(description: SourceDescription, build: Build): Promise<SourceSpec> {
    const { config, spec, report, points } = build;
    const problems = new Problems();
    const source = readJoiningSource(this.show.config, config, description);
    const folded = foldName(source.name);
    for (const name of points.sources.keys()) {
      if (foldName(name) !== folded) continue;
      throw new UserError(
        `${spec.base} already has a source "${source.name}"`,
        'Give this one another name.',
      );
    }
    checkSourceValues(source, report, this.project.recipe.panner !== undefined, problems);
    const measured = await this.measure(source, config, problems);
    problems.warnings.forEach(this.log.warn);
    return measured;
  }

  async inspect(description: SourceDescription): Promise<SourceFacts> {
    const config = this.project.build?.config ?? this.unloadedConfig();
    const source = readJoiningSource(this.show.config, config, description);
    const { stream, play = {}, frames = 0 } = await this.measure(source, config, new Problems());
    if (!stream)
      throw new UserError(`the source "${source.name}" has no file`, 'Give it a `file`.');
    const { sampleRate } = this.show.format;
    const length = lengthOf(stream, play, sampleRate) / sampleRate;
    return { channels: stream.channels, duration: frames / sampleRate, length };
  }

  private async measure(
    source: SourceConfig,
    config: ProjectConfig,
    problems: Problems,
  ): Promise<SourceSpec> {
    // Only a side-chain names another source, and a project may have thousands.
    const seats = this.project.build?.spec.seats ?? [];
    const others = source.inserts.some(({ sidechain }) => sidechain)
      ? [...config.sources, ...seats.flatMap((one) => one ?? [])]
      : [];
    checkRouting({ ...config, sources: [...others, source] }, problems, source);
    const measured = await this.planner.source(source, problems);
    problems.throwIfAny();
    return measured;
  }

  private unloadedConfig(): ProjectConfig {
    const { entry } = this.project;
    const show = this.show.config;
    if (this.unloaded?.show !== show)
      this.unloaded = { show, config: loadProject(show, entry, new Problems()) };
    if (this.unloaded.config) return this.unloaded.config;
    throw new UserError(`the project ${entry.base} cannot be read`, '`periphon check` says why.');
  }
}
