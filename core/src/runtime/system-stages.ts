import { Arena } from '../engine/arena.js';
import { CommandReader, type QueueEnd } from '../engine/command-queue.js';
import { Handover } from '../engine/handover.js';
import { InputStage } from '../engine/input-stage.js';
import { OutputStage } from '../engine/output-stage.js';
import type { Built } from '../engine/stage.js';
import type { SystemMemory } from '../engine/system-memory.js';
import type { SystemPatches, SystemSetup } from '../engine/system-stage.js';
import { blocksIn } from '../engine/time.js';
import type { EngineFormat, PatchSpec } from '../graph/chain-spec.js';
import { PatchBuilder } from '../graph/patch-builder.js';
import { BLOCK_FRAMES, UserError, type Layout, type Logger } from '../sdk/index.js';

/** The patches that the input and output stages run. */
export interface SystemDuties {
  readonly show: string;
  readonly strip: PatchSpec;
  readonly limiter: PatchSpec;
  /** For headphones. Its layout's channels are system outputs. */
  readonly monitor?: PatchSpec & { readonly layout: Layout };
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

async function buildPatches(
  duties: SystemDuties,
  format: EngineFormat,
  log: Logger,
): Promise<SystemPatches> {
  const builder = new PatchBuilder({ scope: { show: duties.show, folders: [] }, format }, { log });
  const build = async (
    spec: PatchSpec,
    inputs: number,
    outputs: number,
    layout?: Layout,
  ): Promise<Built<'signal'>> => {
    const { name, origin } = spec.patch;
    const built = (await builder.build(name, spec, { role: 'transform', inputs, outputs, layout }))
      ?.built;
    builder.problems.throwIfAny();
    if (built?.kind === 'signal' && built.outputs === outputs) return built;
    throw new UserError(
      `${name} has ${built?.outputs} outputs, and its duty needs ${outputs}`,
      undefined,
      origin,
    );
  };
  const strips = async (count: number): Promise<Built<'signal'>[]> => {
    const all: Built<'signal'>[] = [];
    while (all.length < count) all.push(await build(duties.strip, 1, 1));
    return all;
  };
  const monitor =
    duties.monitor && (await build(duties.monitor, format.outputs, 2, duties.monitor.layout));
  const channels = monitor?.outputs ?? format.outputs;
  const limiter = await build(duties.limiter, channels, channels);
  // Renders and recordings take exactly this much back out.
  if (limiter.latency !== BLOCK_FRAMES)
    throw new UserError(
      `the show's limiter has a latency of ${limiter.latency} frames`,
      `Its duty needs ${BLOCK_FRAMES}.`,
    );
  const patches = {
    inputStrips: await strips(format.inputs),
    outputStrips: await strips(format.outputs),
    limiter,
    monitor,
  };
  builder.finished = true;
  builder.problems.warnings.forEach(log.warn);
  return patches;
}

/** Builds the two ends of the signal flow, in the thread that will run them. */
export async function buildSystemStages(
  { setup, kernels, system, queues }: SystemParts,
  duties: SystemDuties,
  log: Logger,
): Promise<SystemStages> {
  const patches = await buildPatches(duties, setup.format, log);
  const handover = new Handover(blocksIn(setup.crossfade, setup.format.sampleRate), setup.offline);
  return Arena.build(kernels, (arena) => ({
    input: new InputStage(
      arena,
      setup,
      system,
      new CommandReader(queues.inputs),
      patches,
      handover,
    ),
    output: new OutputStage(
      arena,
      setup,
      system,
      new CommandReader(queues.outputs),
      patches,
      handover,
    ),
  }));
}
