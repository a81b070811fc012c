import { isDeepStrictEqual } from 'node:util';
import type { ShowClock } from '../control/clock.js';
import { ControlStore } from '../control/store.js';
import { CEILING } from '../control/system-points.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import { PluginRegistry } from '../kernel/registry.js';
import type {
  ControlValue,
  Decibels,
  Frames,
  Problem,
  ProblemReport,
  ShowInfo,
} from '../sdk/index.js';
import { Problems, problemsOf } from '../sdk/problems.js';
import type { ShowConfig } from '../show/model.js';
import { CrashGuard } from './crash-guard.js';
import { DocumentThread, noting } from './document-thread.js';
import { ProblemBoard } from './problem-board.js';
import type { Project, Saved } from './project.js';
import { ProjectTable } from './projects.js';
import { asConfigured } from './recipe.js';
import { SHELF_LIFE } from './shelf.js';
import { CLOCK, CurrentShow } from './tokens.js';

const SUBJECT = "the show's config";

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
  /** The settings that differ on disk from those that the host started with. */
  pending: readonly string[] = [];
  private readonly atStart: ShowConfig;
  private running: Promise<unknown> = Promise.resolve();
  private next: Promise<void> | undefined;
  private keepChanges = true;
  private cutShort = false;
  /** By base, the projects that a config which may have been half-saved took out of the show. */
  private readonly removed = new Map<string, Saved & { readonly until: Frames }>();
  /** The master level that such a config wrote over, and what the config had said until then. */
  private master: { readonly configured: Decibels; readonly level: ControlValue } | undefined;

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject('show') private readonly info: ShowInfo,
    @inject(ProjectTable) private readonly projects: ProjectTable,
    @inject(PluginRegistry) private readonly registry: PluginRegistry,
    @inject(CrashGuard) private readonly guard: CrashGuard,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(ControlStore) private readonly store: ControlStore,
    @inject(HostHooks) private readonly hooks: HostHooks,
    @inject(ProblemBoard) private readonly board: ProblemBoard,
    @inject(DocumentThread) private readonly thread: DocumentThread,
    @inject(Log) private readonly log: Log,
  ) {
    this.atStart = show.onDisk;
  }

  /**
   * With `keepChanges`, swapped panners and run-time messages stand unless their lines changed, and
   * what the files take away is kept for a while. `cutShort`: one of them looks half-saved.
   */
  request(keepChanges: boolean, cutShort = false): Promise<void> {
    this.cutShort = cutShort || (this.cutShort && this.next !== undefined);
    this.keepChanges = keepChanges && (this.keepChanges || !this.next);
    if (this.next) return this.next;
    const { running } = this;
    const next = this.clock.hold(async () => {
      await running;
      this.next = undefined;
      await this.reload(this.keepChanges, this.cutShort);
    });
    this.running = next.catch(() => undefined);
    return (this.next = next);
  }

  private async reload(keepChanges: boolean, cutShort: boolean): Promise<void> {
    const { projects, registry } = this;
    const problems = new Problems();
    const read = noting(problems, await this.thread.run('show', this.show.config.file));
    if (this.show.tolerant) this.board.post(SUBJECT, this.reportOf(problems.errors));
    problems.throwIfAny();
    if (!read) return;
    problems.warnings.forEach(this.log.warn);
    await registry.refresh(read);
    this.adopt(read, cutShort);
    // As at start-up, so that a broken plugin is named before the patches that it fails to provide.
    const unlabelled = registry.startingIn(this.show.mode).filter(({ manifest }) => !manifest);
    (await registry.loadEach(unlabelled)).problems.forEach(this.log.warn);

    const known = new Map(projects.all.map((project) => [project.entry.base, project]));
    const changes = read.projects.map((entry) => {
      const project = known.get(entry.base);
      known.delete(entry.base);
      const starts = entry.autoload && !project?.entry.autoload;
      (project ?? projects.add(entry)).entry = entry;
      if (project && projects.active.includes(project)) {
        const reading = { shelve: keepChanges, cutShort };
        return projects.reread(project, keepChanges ? (same) => same : asConfigured, reading);
      }
      const saved = this.takeBack(entry.base);
      return starts || saved ? projects.start(entry.base, saved) : undefined;
    });
    for (const project of keepChanges ? known.values() : []) this.setAside(project);
    for (const result of await Promise.allSettled([
      ...changes,
      ...[...known.keys()].map((base) => projects.remove(base)),
    ])) {
      if (result.status === 'rejected') problems.catch(result.reason);
    }
    problems.throwIfAny();
    if (this.show.mode === 'run') this.log.info('reloaded the show');
  }

  private reportOf(problems: readonly Problem[]): ProblemReport {
    const retry = (): Promise<void> =>
      this.request(true).catch((error: unknown) => {
        if (!isDeepStrictEqual(problemsOf(error), problems)) this.log.caught(error);
      });
    return { problems, effect: "the show's config stays as it was", retry };
  }

  private setAside(project: Project): void {
    const { clock } = this;
    const [carry, until] = [project.carry(), clock.now + SHELF_LIFE * clock.sampleRate];
    if (carry) this.removed.set(project.entry.base, { recipe: project.recipe, carry, until });
  }

  private takeBack(base: string): Saved | undefined {
    const saved = this.removed.get(base);
    this.removed.delete(base);
    return saved && saved.until > this.clock.now ? saved : undefined;
  }

  private followMaster(from: Decibels, to: Decibels, cutShort: boolean): void {
    const { store, master } = this;
    if (to === from) return;
    this.master = cutShort ? { configured: from, level: store.get('system/level') } : undefined;
    store.set('system/level', master?.configured === to ? master.level : to);
  }

  private adopt(read: ShowConfig, cutShort: boolean): void {
    const { onDisk } = this.show;
    const kept: Record<string, unknown> = {};
    const pending: string[] = [];
    for (const [key, name] of Object.entries(FIXED) as [keyof typeof FIXED, string][]) {
      kept[key] = this.show.config[key];
      if (withoutLines(read[key]) !== withoutLines(this.atStart[key])) pending.push(name);
      if (withoutLines(read[key]) !== withoutLines(onDisk[key]))
        this.log.warn(`the change to ${name} takes effect at the next start`);
    }
    this.followMaster(onDisk.masterLevel, read.masterLevel, cutShort);
    this.store.put(CEILING, { value: read.limiterLevel });
    this.pending = pending;
    this.show.onDisk = read;
    this.show.config = { ...read, ...kept };
    this.guard.keptOut.clear();
    this.hooks.configLoaded.call(this.info);
  }
}
