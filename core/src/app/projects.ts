import type { ProjectEntry } from '../show/model.js';
import { POSITION_LENGTH } from '../engine/places.js';
import type { ChainFault } from '../runtime/protocol.js';
import { didYouMean, UserError } from '../sdk/index.js';
import type { Atom, PatchInfo, ProjectInfo, Projects, Vector } from '../sdk/index.js';
import type { Carry } from './carry.js';
import { Project } from './project.js';
import { AS_CONFIGURED, lineOf, withPanner, type Recipe } from './recipe.js';
import { Recovery } from './recovery.js';
import { describePatch } from '../kernel/registry.js';
import type { Services } from './services.js';

/** One wish to have a project loaded. It stands until the load fails, or an unload is asked for. */
interface LoadRequest {
  readonly done: Promise<void>;
}

/** The show's projects. */
export class ProjectTable implements Projects {
  private readonly projects = new Map<string, Project>();
  private readonly recoveries = new WeakMap<Project, Recovery>();
  /** Those that are loaded or will be, in the order they were asked for. */
  private readonly wanted = new Map<Project, LoadRequest>();

  constructor(
    private readonly services: Services,
    readonly reload: () => Promise<void>,
  ) {
    const { store } = services;
    store.addResolver((path) => {
      const project = this.ownerOf(path);
      return project?.build?.points.resolve(path.slice(project.entry.base.length + 1));
    });
    store.subscribe(({ path }) => {
      const muted = path.endsWith('/mute')
        ? this.projects.get(path.slice(0, -'/mute'.length))
        : undefined;
      for (const { transport } of muted?.build?.points.sources ?? []) transport.followMute();
    });
    for (const entry of services.show.projects) this.add(entry);
  }

  get all(): Project[] {
    return [...this.projects.values()];
  }

  /** In the order they were loaded. */
  get active(): Project[] {
    return [...this.wanted.keys()];
  }

  get control(): ProjectInfo | undefined {
    const { controlProject } = this.services.show;
    const project =
      controlProject === undefined ? this.active.at(0) : this.projects.get(controlProject);
    return project?.info();
  }

  add(entry: ProjectEntry): Project {
    const project = new Project(this.services, entry);
    this.projects.set(entry.base, project);
    this.recoveries.set(project, new Recovery(this.services, project));
    return project;
  }

  async remove(base: string): Promise<void> {
    // A message may load it again while it is on its way out.
    do await this.unload(base);
    while (this.wanted.has(this.find(base)));
    this.projects.delete(base);
  }

  list(): ProjectInfo[] {
    return this.all.map((project) => project.info());
  }

  get(base: string): ProjectInfo | undefined {
    return this.projects.get(base)?.info();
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

  positions(base: string): Vector[] {
    const build = this.projects.get(base)?.build;
    const known = build?.points.context.telemetry()?.positions;
    const read = (s: number, axis: number): number =>
      known?.[s * POSITION_LENGTH + axis] ??
      Number(this.services.store.get(`${base}/source/${s + 1}/${'xyz'[axis]}`));
    return (
      build?.report.sources.map((_, s) => ({ x: read(s, 0), y: read(s, 1), z: read(s, 2) })) ?? []
    );
  }

  whenLoaded(base: string, action: () => void): void {
    const { queue } = this.find(base);
    if (queue.loading) queue.add('load', action).catch(this.services.log.refused);
    else action();
  }

  async load(base: string, saved?: { recipe: Recipe; carry: Carry }): Promise<void> {
    const project = this.find(base);
    const { show, mode, log } = this.services;
    const standing = this.wanted.get(project);
    if (standing) return standing.done;
    if (this.wanted.size >= show.maxActiveProjects && mode !== 'check') {
      throw new UserError(
        `${project.entry.base} cannot be loaded, because MaxActiveProjects is ${show.maxActiveProjects}`,
        'Unload another project, or raise the limit.',
      );
    }
    const stands = (): boolean => this.wanted.get(project) === request;
    const work = async (): Promise<void> => {
      if (project.build || !stands()) return;
      await project.read(saved?.recipe ?? AS_CONFIGURED, saved?.carry);
      if (mode === 'run') log.info(`loaded ${project.entry.base}`);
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

  async unload(base: string): Promise<void> {
    const project = this.find(base);
    const request = this.wanted.get(project);
    if (!request) return;
    this.wanted.delete(project);
    try {
      await project.queue.add('load', () => {
        if (!project.build) return;
        project.unload();
        if (this.services.mode === 'run') this.services.log.info(`unloaded ${project.entry.base}`);
      });
    } catch (error) {
      // Its queue was full, so it plays on.
      this.wanted.set(project, request);
      throw error;
    }
  }

  async swapPanner(base: string, line: readonly Atom[]): Promise<void> {
    const project = this.find(base);
    if (typeof line[0] !== 'string')
      throw new UserError('the patch name is missing', 'Give a line as after `patch =`.');
    await project.queue.add('build', async () => {
      const { report, spec, config } = project.requireBuild();
      const configured = config.rig.panner?.patch;
      if (!configured)
        throw new UserError(`${base} has no panner to swap`, 'Its config needs a Panner section.');
      const own = report.stages.find(({ stage }) => stage === 'panner')?.layout;
      // A patch may feed the layout's subwoofers as speakers. The next must not pan over them.
      const widened =
        own && own.name === spec.layout?.name && own.speakers.length > spec.layout.speakers.length;
      const layout = own && !widened ? own : spec.layout;
      const asked = lineOf({ name: String(line[0]), args: line.slice(1) });
      await project.rebuild(
        withPanner(
          project.recipe,
          asked === lineOf(configured) ? undefined : { line, layout, fromMessage: true },
        ),
      );
      if (this.services.mode === 'run') this.services.log.info(`${base} now pans with ${asked}`);
    });
  }

  async useConfig(base: string, configFile: string): Promise<void> {
    const project = this.find(base);
    await project.queue.add('build', async () => {
      project.requireBuild();
      await project.read({ ...AS_CONFIGURED, configFile });
      if (this.services.mode === 'run') this.services.log.info(`${base} now uses ${configFile}`);
    });
  }

  async patches(): Promise<PatchInfo[]> {
    const { patches } = await this.services.registry.listPatches();
    return patches.map(({ name, factory, package: from }) => describePatch(name, factory, from));
  }

  onFault(fault: ChainFault): void {
    for (const project of this.projects.values()) this.recoveries.get(project)?.onFault(fault);
  }

  onRetired(chain: number): void {
    for (const project of this.projects.values())
      project.chains = project.chains.filter((one) => one !== chain);
  }

  /** For a new engine. */
  restore(): void {
    for (const project of this.projects.values()) this.recoveries.get(project)?.restore();
  }
}
