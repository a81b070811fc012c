import os from 'node:os';
import { performance } from 'node:perf_hooks';
import { boolean, clamp, float, integer } from 'periphon/sdk';
import type { Host, Milliseconds, PointDeclaration } from 'periphon/sdk';

/** The host's own load is an average over at least this long. */
const AVERAGE: Milliseconds = 500;
const CHANNEL = /^(?:(input|output)|(\/.*)\/aux)\/([1-9]\d*)\/channel$/;
const MIX_POINT = /\/(output|input)\/\d+(\/pre)?$|\/source\/\d+\/send\/[^/]+$/;

const count = (read: () => number): PointDeclaration => ({
  ...integer({ min: 0, max: 2 ** 31 - 1, default: 0 }),
  read,
});

const share = (read: () => number): PointDeclaration => ({
  ...float({ min: 0, max: 1, default: 0 }),
  read: () => clamp(read() || 0, 0, 1),
});

/** The share of its time that the host's thread is busy. */
function hostLoad(): () => number {
  let [since, load] = [performance.eventLoopUtilization(), NaN];
  return () => {
    const { idle, active, utilization } = performance.eventLoopUtilization(since);
    if (idle + active < AVERAGE && !Number.isNaN(load)) return load;
    since = performance.eventLoopUtilization();
    return (load = utilization);
  };
}

/** From 1, and 0 where it has none: an aux behind a transform has no channel of its own. */
function channelPoint(host: Host, path: string): PointDeclaration | undefined {
  const [, side, base, number] = CHANNEL.exec(path) ?? [];
  if (!number || !host.controls.describe(path.replace(/channel$/, 'mute'))) return undefined;
  const at = Number(number) - 1;
  if (!base) return count(() => (side === 'input' ? host.show.inputs : host.show.outputs)[at]);
  return count(() => {
    const { stages = [], auxChannels = [] } = host.projects.get(base) ?? {};
    const isDirect = !stages.some(({ stage }) => stage === 'aux/transform');
    return isDirect && auxChannels[at] > 0 ? host.show.outputs[auxChannels[at] - 1] : 0;
  });
}

/** What CueStation's frames and server say of themselves. The engine is frame 1. All are read-only. */
export function machinePoints(
  host: Host,
  subscriptions: () => number,
): (path: string) => PointDeclaration | undefined {
  const { controls } = host;
  const mixPoints = (): number =>
    controls.written('/').filter((path) => MIX_POINT.test(path) && controls.get(path) !== -Infinity)
      .length;
  const points = new Map<string, PointDeclaration>([
    ['server/load', share(hostLoad())],
    ['server/memory', share(() => host.status().memory.host / os.totalmem())],
    ['frame/1/enabled', { ...boolean(), read: () => host.status().device.state === 'running' }],
    ['frame/1/session', count(() => host.status().enginePid ?? process.pid)],
    ['frame/1/load', share(() => host.status().load)],
    ['frame/1/memory', share(() => host.status().memory.engine / os.totalmem())],
    ['frame/1/latency', count(() => host.status().latency)],
    ['frame/1/crosspoints', count(mixPoints)],
    ['frame/1/subscriptions', count(subscriptions)],
    [
      'server/device',
      count(() => Number(host.mode === 'run' && host.status().device.name !== 'none')),
    ],
    ['server/smoothing', count(() => host.show.smoothing)],
  ]);
  return (path) => points.get(path) ?? channelPoint(host, path);
}
