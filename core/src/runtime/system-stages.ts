import { createShowFiles } from '../show/show-files.js';
import { Arena } from '../engine/arena.js';
import { CommandReader, type QueueEnd } from '../engine/command-queue.js';
import { InputStage } from '../engine/input-stage.js';
import { OutputStage } from '../engine/output-stage.js';
import type { SystemMemory } from '../engine/system-memory.js';
import type { SystemSetup } from '../engine/system-stage.js';
import type { Instantiated } from '../graph/instantiate.js';
import type { PatchConfig } from '../show/model.js';
import type { PluginPackage } from '../kernel/discovery.js';
import type { Layout, Logger } from '../sdk/index.js';

/** The patch that plays the system outputs on headphones. */
export interface MonitorSpec {
  readonly patch: PatchConfig;
  readonly plugin: PluginPackage;
  /** Its channels are system outputs. */
  readonly layout: Layout;
  readonly show: string;
}

export interface SystemParts {
  readonly setup: SystemSetup;
  readonly kernels: WebAssembly.Module;
  readonly system: SystemMemory;
  readonly queues: { readonly inputs: QueueEnd; readonly outputs: QueueEnd };
}

export interface SystemStages {
  readonly input: InputStage;
  readonly output: OutputStage;
}

async function buildMonitor(
  { patch, plugin, layout, show }: MonitorSpec,
  { format }: SystemSetup,
  log: Logger,
): Promise<Instantiated> {
  const [containers, { importPlugin }, { instantiate }] = await Promise.all([
    import('../kernel/container.js'),
    import('../kernel/import-plugin.js'),
    import('../graph/instantiate.js'),
  ]);
  const host = containers.createHostContainer(format.sampleRate);
  containers.registerPlugin(host, await importPlugin(plugin));
  const scope = containers.createProjectContainer(host, {
    log,
    layout,
    files: createShowFiles({ show, folders: [] }),
  });
  return instantiate(scope, { patch, role: 'transform', inputs: format.outputs, outputs: 2 });
}

/** Builds the two ends of the signal flow, in the thread that will run them. */
export async function buildSystemStages(
  { setup, kernels, system, queues }: SystemParts,
  monitorSpec: MonitorSpec | undefined,
  log: Logger,
): Promise<SystemStages> {
  const monitor = monitorSpec && (await buildMonitor(monitorSpec, setup, log));
  return Arena.build(kernels, (arena) => ({
    input: new InputStage(arena, setup, system, new CommandReader(queues.inputs)),
    output: new OutputStage(arena, setup, system, new CommandReader(queues.outputs), monitor),
  }));
}
