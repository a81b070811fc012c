import type { ShowClock } from '../control/clock.js';
import { ControlStore } from '../control/store.js';
import { CEILING } from '../control/system-points.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import { PluginRegistry } from '../kernel/registry.js';
import type { ShowInfo } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import type { ShowConfig } from '../show/model.js';
import { loadShow } from '../show/show.js';
import { CrashGuard } from './crash-guard.js';
import { ProjectTable } from './projects.js';
import { asConfigured } from './recipe.js';
import { CLOCK, CurrentShow } from './tokens.js';

/** The engine and the ports are built on these. */
const FIXED = {
  inputs: 'Inputs',
  outputs: 'Outputs',
  sampleRate: 'SampleRate',
  smoothing: 'Smoothing',
  crossfade: 'Crossfade',
  device: 'Device',
  inputDevice: 'InputDevice',
  latency: 'Latency',
  bufferSize: 'BufferSize',
  deviceQueue: 'DeviceQueue',
  renderAhead: 'RenderAhead',
  network: 'Bind, Allow or Ports',
  hrtf: 'HRTF',
} satisfies Partial<Record<keyof ShowConfig, string>>;

const withoutLines = (value: unknown): string | undefined =>
  JSON.stringify(value, (key, one: unknown) => (key === 'origin' ? undefined : one));

/** Rereads the show's configs, one reload at a time. A file with an error changes nothing. */
@injectable()
export class Reloader {
  private running: Promise<unknown> = Promise.resolve();
  private next: Promise<void> | undefined;
  private keepChanges = true;

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject('show') private readonly info: ShowInfo,
    @inject(ProjectTable) private readonly projects: ProjectTable,
    @inject(PluginRegistry) private readonly registry: PluginRegistry,
    @inject(CrashGuard) private readonly guard: CrashGuard,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(ControlStore) private readonly store: ControlStore,
    @inject(HostHooks) private readonly hooks: HostHooks,
    @inject(Log) private readonly log: Log,
  ) {}

  /** With `keepChanges`, swapped panners and run-time messages stand unless their lines changed. */
  request(keepChanges: boolean): Promise<void> {
    this.keepChanges = keepChanges && (this.keepChanges || !this.next);
    if (this.next) return this.next;
    const { running } = this;
    const next = this.clock.hold(async () => {
      await running;
      this.next = undefined;
      await this.reload(this.keepChanges);
    });
    this.running = next.catch(() => undefined);
    return (this.next = next);
  }

  private async reload(keepChanges: boolean): Promise<void> {
    const { projects, registry } = this;
    const problems = new Problems();
    const read = loadShow(this.show.config.file, problems);
    problems.throwIfAny();
    if (!read) return;
    problems.warnings.forEach(this.log.warn);
    this.adopt(read);
    // As at start-up, so that a broken plugin is named before the patches that it fails to provide.
    const unlabelled = registry.startingIn(this.show.mode).filter(({ manifest }) => !manifest);
    (await registry.loadEach(unlabelled)).problems.forEach(this.log.warn);

    const known = new Map(projects.all.map((project) => [project.entry.base, project]));
    const changes = read.projects.map((entry) => {
      const project = known.get(entry.base);
      known.delete(entry.base);
      const starts = entry.autoload && !project?.entry.autoload;
      (project ?? projects.add(entry)).entry = entry;
      if (!project || !projects.active.includes(project))
        return starts ? projects.load(entry.base) : undefined;
      return project.queue.add(
        'build',
        () =>
          project.build &&
          project.read(keepChanges ? project.recipe : asConfigured(project.recipe)),
      );
    });
    for (const result of await Promise.allSettled([
      ...changes,
      ...[...known.keys()].map((base) => projects.remove(base)),
    ])) {
      if (result.status === 'rejected') problems.catch(result.reason);
    }
    problems.throwIfAny();
    if (this.show.mode === 'run') this.log.info('reloaded the show');
  }

  private adopt(read: ShowConfig): void {
    const { onDisk } = this.show;
    const kept: Record<string, unknown> = {};
    for (const [key, name] of Object.entries(FIXED) as [keyof typeof FIXED, string][]) {
      kept[key] = this.show.config[key];
      if (withoutLines(read[key]) !== withoutLines(onDisk[key]))
        this.log.warn(`the change to ${name} takes effect at the next start`);
    }
    if (read.masterLevel !== onDisk.masterLevel) this.store.set('system/level', read.masterLevel);
    this.store.put(CEILING, { value: read.limiterLevel });
    this.show.onDisk = read;
    this.show.config = { ...read, ...kept };
    this.guard.keptOut.clear();
    this.registry.refresh(this.show.config);
    this.hooks.configLoaded.call(this.info);
  }
}
