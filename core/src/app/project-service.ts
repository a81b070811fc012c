import { sizeOfMessage } from '../control/message-size.js';
import { ControlStore } from '../control/store.js';
import { POSITION_LENGTH } from '../engine/places.js';
import { lineOf } from '../graph/slots.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { describePatch, PluginRegistry } from '../kernel/registry.js';
import type {
  Atom,
  Duty,
  JoinOptions,
  Layout,
  Message,
  PatchInfo,
  Player,
  ProjectInfo,
  Projects,
  SourceDescription,
  SourceFacts,
  SourceInfo,
  Vector,
} from '../sdk/index.js';
import { UserError } from '../sdk/index.js';
import { createShowFiles } from '../show/show-files.js';
import { pannerOf } from './build.js';
import { DocumentThread } from './document-thread.js';
import { Players } from './players.js';
import { ProjectTable } from './projects.js';
import { asConfigured, withPanner } from './recipe.js';
import { Reloader } from './reload.js';
import { CurrentShow } from './tokens.js';

/** Trust is kept with the keys, so that it outlasts builds and runs. No sender can claim it there. */
function vouchedFor(source: SourceDescription, { trusted }: JoinOptions = {}): SourceDescription {
  const keys = Object.entries(source).filter(([key]) => key !== 'trusted');
  return { ...Object.fromEntries(keys), name: source.name, ...(trusted && { trusted }) };
}

/** The projects as plugins and messages see them. */
@injectable()
export class ProjectService implements Projects {
  constructor(
    @inject(ProjectTable) private readonly table: ProjectTable,
    @inject(Players) private readonly players: Players,
    @inject(Reloader) private readonly reloader: Reloader,
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(PluginRegistry) private readonly registry: PluginRegistry,
    @inject(ControlStore) private readonly store: ControlStore,
    @inject(DocumentThread) private readonly thread: DocumentThread,
    @inject(Log) private readonly log: Log,
  ) {}

  get control(): ProjectInfo | undefined {
    const { controlProject } = this.show.config;
    return controlProject === undefined
      ? this.table.active.at(0)?.info()
      : this.get(controlProject);
  }

  list(): ProjectInfo[] {
    return this.table.all.map((project) => project.info());
  }

  get(base: string): ProjectInfo | undefined {
    return this.table.get(base)?.info();
  }

  require(base: string): ProjectInfo {
    return this.table.find(base).info();
  }

  positions(base: string): Vector[] {
    const build = this.table.get(base)?.build;
    const known = build?.points.context.telemetry()?.positions;
    const read = (s: number, axis: number): number =>
      known?.[s * POSITION_LENGTH + axis] ??
      Number(this.store.get(`${base}/source/${s + 1}/${'xyz'[axis]}`));
    return (
      build?.info.sources.map((_, s) => ({ x: read(s, 0), y: read(s, 1), z: read(s, 2) })) ?? []
    );
  }

  whenLoaded(base: string, action: () => void): void {
    this.afterLoad(this.table.find(base).entry.base, action)?.catch(this.log.refused);
  }

  afterLoad(path: string, action: () => void, message?: Message): void | Promise<void> {
    const queue = (this.table.get(path) ?? this.table.ownerOf(path))?.queue;
    return queue?.loading
      ? queue.add('load', action, { bytes: message && sizeOfMessage(message) })
      : action();
  }

  load(base: string): Promise<void> {
    return this.table.load(base);
  }

  unload(base: string): Promise<void> {
    return this.table.unload(base);
  }

  async swapPanner(base: string, line: readonly Atom[]): Promise<void> {
    const project = this.table.find(base);
    if (typeof line[0] !== 'string')
      throw new UserError('the patch name is missing', 'Give a line as after `patch =`.');
    const swap = async (): Promise<void> => {
      const { spec, config } = project.requireBuild();
      const configured = config.rig.panner?.patch;
      if (!configured)
        throw new UserError(`${base} has no panner to swap`, 'Its config needs a Panner section.');
      const own = pannerOf(project.build)?.layout;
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
      if (this.show.mode === 'run') this.log.info(`${base} now pans with ${asked}`);
    };
    // Of those that pile up behind a build, only the last would be heard for long.
    await project.queue.add('build', swap, { key: 'swap' });
  }

  async useConfig(base: string, configFile: string): Promise<void> {
    const project = this.table.find(base);
    await project.queue.add('build', async () => {
      project.requireBuild();
      await project.read({ ...asConfigured(project.recipe), configFile });
      if (this.show.mode === 'run') this.log.info(`${base} now uses ${configFile}`);
    });
  }

  async addSource(
    base: string,
    source: SourceDescription,
    options?: JoinOptions,
  ): Promise<SourceInfo> {
    return this.table.seatsOf(base).add(vouchedFor(source, options));
  }

  async inspectSource(
    base: string,
    source: SourceDescription,
    options?: JoinOptions,
  ): Promise<SourceFacts> {
    return this.table.seatsOf(base).inspect(vouchedFor(source, options));
  }

  player(base: string, source: string | number): Player | undefined {
    return this.players.find(base, source);
  }

  async removeSource(base: string, name: string): Promise<void> {
    await this.table.seatsOf(base).remove(name);
  }

  async reserveSources(base: string, count: number): Promise<void> {
    await this.table.seatsOf(base).reserve(count);
  }

  async readLayout(name: string): Promise<Layout> {
    const { loadLayout } = await import('../show/layout.js');
    return loadLayout(
      { value: name, origin: { file: name } },
      createShowFiles({ show: this.show.config.folder, folders: [] }),
      (ending) => this.registry.layoutFormats(ending),
      // A project that plays on it gives the warnings.
      () => undefined,
      (text, file) => this.thread.run('layout', text, file),
    );
  }

  readonly reload = (): Promise<void> => this.reloader.request(false);

  async patches(): Promise<PatchInfo[]> {
    const { patches } = await this.registry.listPatches();
    return patches.map(({ name, factory, package: from }) => {
      const offered = Object.keys(from.manifest?.duties ?? {}) as Duty[];
      const duty = offered.find((one) => this.registry.findDuty(one).name === name);
      return { ...describePatch(name, factory, from), duty };
    });
  }
}
