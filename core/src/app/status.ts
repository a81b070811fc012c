import type { HostStatus } from '../sdk/index.js';
import { HOST_VERSION } from '../kernel/host-package.js';
import type { ShowHost } from './host.js';

/** The part of the status that only a live engine has. */
export type EngineStatus = Pick<
  HostStatus,
  'enginePid' | 'device' | 'latency' | 'load' | 'underruns' | 'blockTime' | 'recording'
> & {
  readonly engineMemory: number;
};

export function hostStatus(
  { services, projects, router, faults }: ShowHost,
  live?: EngineStatus,
): HostStatus {
  const { show, store, registry } = services;
  const { engineMemory, ...engine }: EngineStatus = live ?? {
    device: {
      name: 'none',
      state: 'running',
      sampleRate: show.sampleRate,
      bufferSize: show.bufferSize,
    },
    latency: 0,
    load: 0,
    underruns: { device: 0, projects: 0, disk: 0 },
    blockTime: { median: 0, p999: 0, worst: 0 },
    engineMemory: 0,
  };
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
        sources: sources.length,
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
    faults: [...faults],
  };
}
