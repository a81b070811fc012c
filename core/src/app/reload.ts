import type { ShowConfig } from '../show/model.js';
import { Problems } from '../sdk/problems.js';
import { loadShow } from '../show/show.js';
import { CEILING } from '../control/system-points.js';
import type { ProjectTable } from './projects.js';
import { AS_CONFIGURED } from './recipe.js';
import type { Services } from './services.js';

/** The engine and the ports are built on these. */
const FIXED = {
  inputs: 'Inputs',
  outputs: 'Outputs',
  sampleRate: 'SampleRate',
  smoothing: 'Smoothing',
  crossfade: 'Crossfade',
  device: 'Device',
  bufferSize: 'BufferSize',
  deviceQueue: 'DeviceQueue',
  renderAhead: 'RenderAhead',
  network: 'Bind, Allow or Ports',
  hrtf: 'HRTF',
} satisfies Partial<Record<keyof ShowConfig, string>>;

const withoutLines = (value: unknown): string | undefined =>
  JSON.stringify(value, (key, one: unknown) => (key === 'origin' ? undefined : one));

/** Rereads the show's configs, one reload at a time. A file with an error changes nothing. */
export class Reloader {
  private running: Promise<unknown> = Promise.resolve();
  private next: Promise<void> | undefined;
  private keepChanges = true;

  constructor(
    private readonly services: Services,
    private readonly projects: ProjectTable,
    /** The config as it was read, before any flag changed it. */
    private onDisk: ShowConfig,
    private readonly onLoaded: () => void,
  ) {}

  /** With `keepChanges`, swapped panners and run-time messages stand unless their lines changed. */
  request(keepChanges: boolean): Promise<void> {
    this.keepChanges = keepChanges && (this.keepChanges || !this.next);
    if (this.next) return this.next;
    const { running } = this;
    const next = this.services.clock.hold(async () => {
      await running;
      this.next = undefined;
      await this.reload(this.keepChanges);
    });
    this.running = next.catch(() => undefined);
    return (this.next = next);
  }

  private async reload(keepChanges: boolean): Promise<void> {
    const { services, projects } = this;
    const problems = new Problems();
    const read = loadShow(services.show.file, problems);
    problems.throwIfAny();
    if (!read) return;
    problems.warnings.forEach(services.log.warn);
    this.adopt(read);
    // As at start-up, so that a broken plugin is named before the patches that it fails to provide.
    const { registry } = services;
    const unlabelled = registry.startingIn(services.mode).filter(({ manifest }) => !manifest);
    (await registry.loadEach(unlabelled)).problems.forEach(services.log.warn);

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
          project.read(
            keepChanges
              ? project.recipe
              : { ...AS_CONFIGURED, configFile: project.recipe.configFile },
          ),
      );
    });
    for (const result of await Promise.allSettled([
      ...changes,
      ...[...known.keys()].map((base) => projects.remove(base)),
    ])) {
      if (result.status === 'rejected') problems.catch(result.reason);
    }
    problems.throwIfAny();
    if (services.mode === 'run') services.log.info('reloaded the show');
  }

  private adopt(read: ShowConfig): void {
    const { services, onDisk } = this;
    const kept: Record<string, unknown> = {};
    for (const [key, name] of Object.entries(FIXED) as [keyof typeof FIXED, string][]) {
      kept[key] = services.show[key];
      if (withoutLines(read[key]) !== withoutLines(onDisk[key]))
        services.log.warn(`the change to ${name} takes effect at the next start`);
    }
    if (read.masterLevel !== onDisk.masterLevel)
      services.store.set('system/level', read.masterLevel);
    services.store.put(CEILING, { value: read.limiterLevel });
    this.onDisk = read;
    services.show = { ...read, ...kept };
    services.keptOut.clear();
    services.registry.refresh(services.show);
    this.onLoaded();
  }
}
