import { ControlStore } from '../control/store.js';
import { inject, injectable } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import { HOST_VERSION } from '../kernel/host-package.js';
import { PluginRegistry } from '../kernel/registry.js';
import { USUAL_BUFFERS } from '../runtime/live-buffers.js';
import type { Engine, EngineStatus } from '../runtime/protocol.js';
import type { HostStatus, StatusLine } from '../sdk/index.js';
import { Faults } from './faults.js';
import { ProblemBoard } from './problem-board.js';
import { ProjectTable } from './projects.js';
import { Router } from './router.js';
import { CurrentShow, ENGINE } from './tokens.js';

@injectable()
export class Status {
  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(ENGINE) private readonly engine: Engine,
    @inject(ControlStore) private readonly store: ControlStore,
    @inject(PluginRegistry) private readonly registry: PluginRegistry,
    @inject(ProjectTable) private readonly projects: ProjectTable,
    @inject(Router) private readonly router: Router,
    @inject(Faults) private readonly faults: Faults,
    @inject(ProblemBoard) private readonly problems: ProblemBoard,
    @inject(HostHooks) private readonly hooks: HostHooks,
  ) {}

  read(): HostStatus {
    const { store, registry, projects, router, faults } = this;
    const show = this.show.config;
    const { engineMemory, ...engine }: EngineStatus = this.engine.status?.() ?? {
      device: {
        name: 'none',
        state: 'running',
        sampleRate: show.sampleRate,
        bufferSize: show.bufferSize ?? USUAL_BUFFERS.frames,
      },
      latency: 0,
      load: 0,
      underruns: { device: 0, projects: 0, disk: 0 },
      blockTime: { median: 0, p999: 0, worst: 0 },
      engineMemory: 0,
    };
    const lines: StatusLine[] = [];
    this.hooks.statusLines.call(lines);
    return {
      version: HOST_VERSION,
      show: show.folder,
      pid: process.pid,
      uptime: process.uptime(),
      ...engine,
      memory: { host: process.memoryUsage.rss(), engine: engineMemory },
      messages: { ...router.counts },
      projects: projects.all.map((project) => {
        const { base, name, state, sources, stages } = project.info();
        const telemetry = project.build?.points.context.telemetry();
        return {
          base,
          name,
          state,
          muted: store.peek(`${base}/mute`) === true,
          sources: sources.filter(({ vacant }) => !vacant).length,
          patches: stages.map((one) => ({
            stage: one.stage,
            name: one.name,
            args: one.args,
            package: one.package,
            version: one.version,
          })),
          load: telemetry?.load ?? 0,
          underruns: telemetry?.underruns ?? 0,
        };
      }),
      plugins: registry.packages.map(({ name, version }) => ({ package: name, version })),
      faults: [...faults.recent],
      problems: this.problems.list(),
      ...(lines.length > 0 && { lines }),
    };
  }
}
