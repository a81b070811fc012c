import fs from 'node:fs';
import path from 'node:path';
import { createShowFiles } from '../show/show-files.js';
import { createHostContainer, createProjectContainer } from '../kernel/container.js';
import { PluginRegistry } from '../kernel/registry.js';
import { readWholeSound } from '../io/sound/whole.js';
import { registerPlugin } from '../kernel/container.js';
import { instancesOf, instantiate, type Instantiated } from '../graph/instantiate.js';
import { BLOCK_FRAMES, CONTRACT, formatAtoms, isUserError } from '../sdk/index.js';
import type { Atom, Frames, Layout, Logger } from '../sdk/index.js';
import type { PatchContext, PatchFactory, SignalBlock, Sound, Source } from '../sdk/index.js';
import { TestSource } from './places.js';

export const SAMPLE_RATE = 48000;
/** How long a show takes over a jump, unless it says otherwise. */
export const SMOOTHING: Frames = 15 * BLOCK_FRAMES;

const QUIET: Logger = { info: () => undefined, warn: () => undefined, error: () => undefined };

/** One way of using a patch. */
export interface Setup {
  /** The plugin's folder or file. */
  readonly location: string;
  readonly name: string;
  readonly factory: PatchFactory;
  readonly role: 'panner' | 'transform';
  readonly args: readonly Atom[];
  readonly messages: readonly (readonly Atom[])[];
  readonly layout: Layout;
}

export function describeSetup({ layout, args }: Setup): string {
  return args.length > 0 ? `${layout.name} with ${formatAtoms(args)}` : layout.name;
}

/** A call of `gains` or `process`, made ready once. */
type Call = readonly [method: (...args: never[]) => void, instance: object, args: unknown[]];

/** A patch, built as the host builds it, with the buffers to run it a block at a time. */
export class Trial {
  readonly source = new TestSource();
  /** Empty for a gain panner. */
  readonly inputs: Float32Array[];
  /** For a gain panner, one buffer: its gains. */
  readonly outputs: Float32Array[];
  /** For a delay panner. */
  readonly delays: Float32Array | undefined;
  readonly blocks: readonly SignalBlock[];
  private readonly calls: readonly Call[];
  private readonly context;

  constructor(
    readonly setup: Setup,
    readonly built: Instantiated,
    inputs: number,
  ) {
    const buffers = (count: number): Float32Array[] =>
      Array.from({ length: count }, () => new Float32Array(BLOCK_FRAMES));
    this.blocks = built.kind === 'signal' ? built.blocks : [];
    this.context = {
      frames: BLOCK_FRAMES,
      source: this.source,
      modulation: built.parameters.modulation,
      modulationOut: new Float32Array(this.blocks[0]?.modulationOutputs?.length ?? 0),
      sidechain:
        setup.factory.kind === 'signal' && setup.factory.sidechain
          ? [Float32Array.from({ length: BLOCK_FRAMES }, () => 0.5)]
          : undefined,
      jump: undefined as Source | undefined,
      ramp: undefined as Frames | undefined,
      listener: { yaw: 0, pitch: 0, roll: 0 },
    };
    if (built.kind === 'gain') {
      const { panner, delayed } = built;
      this.inputs = [];
      this.outputs = [new Float32Array(panner.matrix?.inputs ?? built.outputs)];
      this.delays = delayed && new Float32Array(built.outputs);
      const rows = this.delays ? [this.outputs[0], this.delays] : this.outputs;
      const gains: Call = [panner.gains, panner, [this.source, ...rows]];
      this.calls = delayed?.filter
        ? [gains, [delayed.filter, panner, [0, ...buffers(1)]]]
        : [gains];
    } else {
      this.inputs = buffers(inputs);
      this.outputs = buffers(built.outputs);
      this.calls = this.blocks.map((block, c) => {
        const sides = [this.inputs, this.outputs].map((all) => (built.parallel ? [all[c]] : all));
        return [block.process, block, [...sides, this.context]];
      });
    }
  }

  /** One call of `gains`, or one of `process` on what `inputs` holds. Allocates nothing. */
  step(frames: Frames = BLOCK_FRAMES): void {
    const { outputs, calls } = this;
    for (let c = 0; c < outputs.length; c++) outputs[c].fill(0);
    this.delays?.fill(0);
    this.context.frames = frames;
    // V8 cannot inline through this, so what a patch allocates is its own, and bears its own name.
    for (let i = 0; i < calls.length; i++) Reflect.apply(calls[i][0], calls[i][1], calls[i][2]);
    this.context.ramp = this.context.jump = undefined;
  }

  /** Tells a signal panner, in its next block, where the source has jumped to. */
  announceJump(to: Source): void {
    this.context.jump = to;
  }

  /** Shows the patch the numbers that its parameters have been given. */
  update(): void {
    this.built.parameters.update();
    this.context.ramp = BLOCK_FRAMES;
  }

  reset(): void {
    for (const block of this.blocks) block.reset?.();
  }

  dispose(): void {
    for (const instance of instancesOf(this.built)) instance.dispose?.();
  }
}

/** `values` sets parameters, as numbers. Throws what the patch throws. */
export async function startTrial(setup: Setup, values?: Record<string, number>): Promise<Trial> {
  const { location, name, factory, role, args, layout } = setup;
  const folder = fs.statSync(location).isDirectory() ? location : path.dirname(location);
  const files = createShowFiles({ show: process.cwd(), folders: [process.cwd(), folder] });
  let instance: unknown;
  const watched = {
    ...factory,
    create: async (context: PatchContext) => (instance = await factory.create(context)),
  } as PatchFactory;
  const host = createHostContainer(SAMPLE_RATE);
  registerPlugin(host, { name, contract: CONTRACT, patches: { [name]: watched } });
  const project = createProjectContainer(host, { log: QUIET, files, layout });
  const origin = { file: 'conformance.messages' };
  const patch = {
    name,
    args,
    origin,
    messages: setup.messages.map((value) => ({ value, origin })),
  };
  const readSound = async (file: string): Promise<Sound> =>
    readWholeSound(files.resolve(file), file, SAMPLE_RATE, new PluginRegistry());
  const services = factory.readsSound ? { readSound } : {};
  const start = async (inputs: number): Promise<Trial> =>
    new Trial(
      setup,
      await instantiate(project, { patch, role, inputs, values, services, smoothing: SMOOTHING }),
      inputs,
    );

  const arriving = role === 'panner' ? 1 : layout.channels;
  try {
    return await start(arriving);
  } catch (error) {
    // Only an instance can say that it has a fixed number of inputs.
    const wanted = (instance as SignalBlock | undefined)?.inputs ?? arriving;
    if (role === 'panner' || wanted === arriving) throw error;
    return start(wanted);
  }
}

/** Runs `action` on a trial that lasts no longer. */
export async function withTrial<T>(
  setup: Setup,
  action: (trial: Trial) => T | Promise<T>,
): Promise<T> {
  const trial = await startTrial(setup);
  try {
    return await action(trial);
  } finally {
    trial.dispose();
  }
}

/** Undefined if the patch refuses the values as it is built: a show then keeps its old sound. */
export function startWith(
  setup: Setup,
  values: Record<string, number>,
): Promise<Trial | undefined> {
  return startTrial(setup, values).catch((error: unknown) =>
    isUserError(error) ? undefined : Promise.reject(error),
  );
}
