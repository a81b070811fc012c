import { ControlStore } from '../control/store.js';
import { Log } from '../io/log.js';
import { inject, injectable, type Container } from '../kernel/container.js';
import type { ChainFault } from '../runtime/protocol.js';
import { didYouMean, UserError } from '../sdk/index.js';
import type { ProjectEntry } from '../show/model.js';
import { JoiningSources } from './joining-sources.js';
import { Mending } from './mending.js';
import { ProblemBoard } from './problem-board.js';
import { Project, type Reading, type Saved } from './project.js';
import { AS_CONFIGURED, type Recipe } from './recipe.js';
import { Recovery } from './recovery.js';
import { Seats } from './seats.js';
import { CurrentShow, ENTRY, SCOPE } from './tokens.js';

/** One wish to have a project loaded. It stands until the load fails, or an unload is asked for. */
interface LoadRequest {
  readonly done: Promise<void>;
}

/** The show's projects. */
@injectable()
export class ProjectTable {
  private readonly projects = new Map<string, Project>();
  /** Each project's own container, which holds its parts. */
  private readonly scopes = new Map<string, Container>();
  /** Those that are loaded or will be, in the order they were asked for. */
  private readonly wanted = new Map<Project, LoadRequest>();

  constructor(
    @inject(SCOPE) private readonly scope: Container,
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(Log) private readonly log: Log,
    @inject(ProblemBoard) private readonly board: ProblemBoard,
    @inject(ControlStore) store: ControlStore,
  ) {
    store.numbered = (path) => {
      const points = this.ownerOf(path)?.build?.points;
      const base = points?.context.spec.base ?? '';
      return points ? `${base}/${points.canonical(path.slice(base.length + 1))}` : path;
    };
    store.addResolver((path) => {
      const project = this.ownerOf(path);
      return project?.build?.points.resolve(path.slice(project.entry.base.length + 1));
    });
    store.subscribe(({ path }) => {
      const muted = path.endsWith('/mute')
        ? this.projects.get(path.slice(0, -'/mute'.length))
        : undefined;
      for (const { transport } of muted?.build?.points.sources.values() ?? [])
        transport.followMute();
    });
    for (const entry of show.config.projects) this.add(entry);
  }

  get all(): Project[] {
    return [...this.projects.values()];
  }

  /** In the order they were loaded. One that waits to be mended keeps its place. */
  get active(): Project[] {
    return [...this.wanted.keys()];
  }

  add(entry: ProjectEntry): Project {
    const scope = this.scope.createChildContainer().registerInstance(ENTRY, entry);
    for (const part of [Project, Recovery, Mending, JoiningSources, Seats])
      scope.registerSingleton<unknown>(part);
    const project = scope.resolve(Project);
    scope.resolve(Mending).expectRoom = () => this.expectRoom(project);
    this.projects.set(entry.base, project);
    this.scopes.set(entry.base, scope);
    return project;
  }

  async remove(base: string): Promise<void> {
    // A message may load it again while it is on its way out.
    do await this.unload(base);
    while (this.wanted.has(this.find(base)));
    this.projects.delete(base);
    this.scopes.delete(base);
  }

  get(base: string): Project | undefined {
    return this.projects.get(base);
  }

  find(base: string): Project {
    const project = this.projects.get(base) ?? this.projects.get(`/${base}`);
    if (project) return project;
    const bases = [...this.projects.keys()];
    throw new UserError(
      `there is no project "${base}"`,
      `${didYouMean(base, bases)}The show has: ${bases.join(', ')}.`,
    );
  }

  ownerOf(address: string): Project | undefined {
    for (const project of this.projects.values()) if (project.owns(address)) return project;
    return undefined;
  }

  seatsOf(base: string): Seats {
    return this.scopeOf(this.find(base)).resolve(Seats);
  }

  /** For a load that is asked for as the show plays: one that fails is not tried again. */
  async load(base: string): Promise<void> {
    const project = this.find(base);
    if (project.waiting && this.wanted.has(project)) return this.reread(project, (same) => same);
    return this.request(project, async () => {
      await project.read(AS_CONFIGURED);
      if (this.show.mode === 'run') this.log.info(`loaded ${project.entry.base}`);
    });
  }

  /** For a project that the show is to play: see `Mending.start`. */
  async start(base: string, saved?: Saved): Promise<void> {
    const project = this.find(base);
    return this.request(project, () => this.scopeOf(project).resolve(Mending).start(saved));
  }

  /** See `Mending.reread`. */
  reread(project: Project, recipeFor: (now: Recipe) => Recipe, reading?: Reading): Promise<void> {
    const mending = this.scopeOf(project).resolve(Mending);
    return project.queue.add('build', () => mending.reread(recipeFor(project.recipe), reading));
  }

  async unload(base: string): Promise<void> {
    const project = this.find(base);
    const request = this.wanted.get(project);
    if (!request) return;
    this.wanted.delete(project);
    try {
      await project.queue.add('load', () => {
        if (!project.build && !project.waiting) return;
        project.unload();
        this.board.clearProject(project.entry.base);
        if (this.show.mode === 'run') this.log.info(`unloaded ${project.entry.base}`);
      });
    } catch (error) {
      // Its queue was full, so it plays on.
      this.wanted.set(project, request);
      throw error;
    }
  }

  onFault(fault: ChainFault): void {
    for (const scope of this.scopes.values()) scope.resolve(Recovery).onFault(fault);
  }

  onRetired(retired: number): void {
    for (const project of this.projects.values())
      if (project.chains.some(({ chain }) => chain === retired))
        project.chains = project.chains.filter(({ chain }) => chain !== retired);
  }

  /** For a new engine. */
  restore(): void {
    for (const scope of this.scopes.values()) scope.resolve(Recovery).restore();
  }

  private scopeOf({ entry }: Project): Container {
    return this.scopes.get(entry.base) as Container;
  }

  /** One that waits to be mended leaves its room to another. */
  private expectRoom(project: Project): void {
    const { config: show, mode } = this.show;
    const others = this.active.filter((one) => one !== project && !one.waiting);
    if (others.length < show.maxActiveProjects || mode === 'check') return;
    throw new UserError(
      `${project.entry.base} cannot be loaded, because MaxActiveProjects is ${show.maxActiveProjects}`,
      'Unload another project, or raise the limit.',
    );
  }

  private request(project: Project, load: () => Promise<void>): Promise<void> {
    const standing = this.wanted.get(project);
    if (standing) return standing.done;
    this.expectRoom(project);
    const stands = (): boolean => this.wanted.get(project) === request;
    const work = async (): Promise<void> => {
      if (!project.build && stands()) await load();
    };
    const request: LoadRequest = {
      done: project.queue.add('load', work).catch((error: unknown) => {
        if (stands()) this.wanted.delete(project);
        throw error;
      }),
    };
    this.wanted.set(project, request);
    return request.done;
  }
}
