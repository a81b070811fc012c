import { createPatchContext, resolveFactory, type Container } from '../kernel/container.js';
import type {
  Atom,
  DelayPanner,
  Frames,
  GainPanner,
  Layout,
  Modulator,
  PatchContext,
  PatchFactory,
  ShowFiles,
  SignalBlock,
} from '../sdk/index.js';
import { BLOCK_FRAMES, isUserError, LIMITS, toProblem, UserError } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import type { PatchConfig } from '../show/model.js';
import { parseModulator } from '../show/modulator.js';
import { classifyMessage, unknownMessage } from './control-port.js';
import { ParameterSet } from './parameter-set.js';

export interface InstanceRequest {
  readonly patch: PatchConfig;
  readonly role: 'panner' | 'transform';
  /** The channels that arrive, and those that the config expects to leave. */
  readonly inputs: number;
  readonly outputs?: number;
  /** How many sources a signal panner must serve. */
  readonly sources?: number;
  /** Set for an insert: whether it is on speakers' channels or a source's, and has a side-chain. */
  readonly insert?: {
    readonly speakers: boolean;
    readonly sidechain: boolean;
    readonly ofSource?: boolean;
  };
  /** It gets an instance for each channel, whatever its factory says. */
  readonly eachChannel?: boolean;
  readonly smoothing?: Frames;
  /** See `BuildServices`. */
  readonly sending?: (place: number) => void;
  /** Replace the project's services. */
  readonly services?: Partial<
    Pick<PatchContext, 'layout' | 'hasLayout' | 'files' | 'log' | 'readSound'>
  >;
  /** Parameter values, as numbers, that stand over those of the `msg =` lines. */
  readonly values?: Readonly<Record<string, number>>;
}

interface Shape {
  readonly parameters: ParameterSet;
  /** Those that `msg =` lines gave. */
  readonly modulators: Readonly<Record<string, Modulator>>;
  readonly latency: Frames;
  /** It may sound on after its input has ended. */
  readonly rings: boolean;
  /** It offers its `state`. A panner's would be matched to the wrong sources, so it does not count. */
  readonly handsOnState?: boolean;
  readonly inputs: number;
  /** How many buffers or gains it fills. */
  readonly outputs: number;
  /** Set when its outputs are speakers. */
  readonly layout?: Layout;
}

/** A prepared patch. A signal panner has a block for each source; a parallel one, each channel. */
export type Instantiated = Shape &
  (
    | {
        readonly kind: 'gain';
        readonly panner: GainPanner;
        /** The same panner, if it gives delays too. */
        readonly delayed?: DelayPanner;
      }
    | {
        readonly kind: 'signal';
        readonly blocks: readonly SignalBlock[];
        readonly parallel: boolean;
      }
  );

export function instancesOf(built: Instantiated): readonly (GainPanner | SignalBlock)[] {
  return built.kind === 'gain' ? [built.panner] : built.blocks;
}

function applyParameter(
  set: ParameterSet,
  id: string,
  value: readonly Atom[],
): Modulator | undefined {
  const modulator = parseModulator(value);
  if (modulator && (set.declared[id].type !== 'float' || set.declared[id].rebuild)) {
    throw new UserError(`${id} cannot be modulated`, 'Give it a constant value.');
  }
  if (modulator) return modulator;
  if (value.length > 1)
    throw new UserError(`${id} takes one value, not ${value.length}`, `Write: ${id} <value>`);
  set.set(id, value[0]);
  return undefined;
}

/** Sends the `msg =` lines in order; with no instances, only those that set parameters. */
function sendMessages(
  { patch, values = {}, sending }: InstanceRequest,
  factory: PatchFactory,
  set: ParameterSet,
  instances: readonly (GainPanner | SignalBlock)[],
  problems: Problems,
): Record<string, Modulator> {
  const declared = { name: patch.name, parameters: set.declared, messages: factory.messages };
  const modulators = new Map<string, Modulator>();
  for (const [index, { value: atoms, origin }] of patch.messages.entries()) {
    try {
      const message = classifyMessage(declared, atoms);
      if (message?.kind === 'parameter') {
        const modulator = applyParameter(set, message.id, message.value);
        if (modulator) modulators.set(message.id, modulator);
        else modulators.delete(message.id);
        continue;
      }
      sending?.(message?.declaration.rebuild ? -(index + 1) : index + 1);
      for (const instance of instances) {
        if (!message || !instance.message) throw unknownMessage(declared, atoms);
        instance.message(atoms, 0);
      }
    } catch (error) {
      const problem = toProblem(error, origin);
      const message = isUserError(error)
        ? problem.message
        : `${patch.name} threw: ${problem.message}`;
      problems.errors.push({ ...problem, message });
    }
  }
  sending?.(0);
  set.ids.forEach((id, i) => (set.numbers[i] = values[id] ?? set.numbers[i]));
  set.update();
  return Object.fromEntries(modulators);
}

function shapeOf(
  { patch, role, inputs, insert }: InstanceRequest,
  instance: GainPanner | SignalBlock,
  context: PatchContext,
): Pick<Shape, 'inputs' | 'outputs' | 'layout'> {
  const refuse = (what: string, fix: string): never => {
    throw new UserError(`${patch.name} ${what}`, fix);
  };
  const wanted = 'inputs' in instance ? (instance.inputs ?? inputs) : inputs;
  // An insert with one input gets the sum of the channels.
  if (wanted !== inputs && !(insert && wanted === 1)) {
    refuse(
      `has ${wanted} inputs, but ${inputs} ${inputs === 1 ? 'channel arrives' : 'channels arrive'}`,
      role === 'panner'
        ? 'A panner has one input.'
        : `Give the ${insert ? 'insert' : 'transform'} ${inputs} inputs, or change what feeds it.`,
    );
  }
  const given = instance.outputs ?? (insert && !insert.speakers ? inputs : context.layout);
  const outputs = typeof given === 'number' ? given : given.speakers?.length;
  if (!Number.isInteger(outputs) || outputs < 1 || outputs > LIMITS.channels) {
    refuse(`has ${outputs} outputs`, `A patch has from 1 to ${LIMITS.channels}.`);
  }
  const matrix = 'matrix' in instance ? instance.matrix : undefined;
  if (
    matrix &&
    (matrix.gains.length !== matrix.inputs * outputs ||
      !Array.from(matrix.gains).every(Number.isFinite))
  ) {
    refuse('has a faulty matrix', `It needs ${outputs} rows of ${matrix.inputs} finite gains.`);
  }
  return { inputs: wanted, outputs, layout: typeof given === 'number' ? undefined : given };
}

function timingOf(
  name: string,
  { latency = 0, tail }: SignalBlock,
  sampleRate: number,
): Pick<Shape, 'latency' | 'rings'> {
  if (!Number.isInteger(latency) || latency < 0 || latency > LIMITS.latency * sampleRate) {
    throw new UserError(
      `${name} has a latency of ${latency}`,
      `It must be a whole number of frames, up to ${LIMITS.latency} s.`,
    );
  }
  if (tail !== undefined && !(tail >= 0))
    throw new UserError(`${name} has a tail of ${tail}`, 'It must be a number of frames, from 0.');
  return { latency, rings: tail !== 0 };
}

function asDelayPanner(name: string, panner: GainPanner | DelayPanner): DelayPanner | undefined {
  if (!('longestDelay' in panner)) return undefined;
  const { longestDelay } = panner;
  if (longestDelay >= 0 && longestDelay <= LIMITS.delay) return panner;
  throw new UserError(
    `${name} asks for delays of up to ${longestDelay} s`,
    `They can be up to ${LIMITS.delay} s. Check that the layout is in metres.`,
  );
}

/**
 * Resolves a `patch =` line in the project's container, creates it, sends it its messages and
 * prepares it. Throws one error that holds every refused message.
 */
export async function instantiate(
  project: Container,
  request: InstanceRequest,
): Promise<Instantiated> {
  const { patch, role, inputs, outputs, services } = request;
  const factory = resolveFactory(project, patch.name);
  if (!factory) throw new UserError(`no plugin provides "${patch.name}"`);
  const suits = factory.kind === 'gain' ? 'panner' : (factory.role ?? 'transform');
  if (suits !== role && suits !== 'either') {
    throw new UserError(
      `${patch.name} is a ${suits}, not ${request.insert ? 'an insert' : `a ${role}`}`,
      `Put it in ${suits === 'panner' ? 'the Panner' : 'a Transform'} section.`,
    );
  }
  if (request.insert?.sidechain && !(factory.kind === 'signal' && factory.sidechain))
    throw new UserError(
      `${patch.name} takes no side-chain`,
      'Remove `sidechain` from this insert.',
    );
  const files = services?.files ?? project.resolve<ShowFiles>('files');
  const parameters = new ParameterSet(
    factory.parametersFor?.(patch.args, files) ?? factory.parameters ?? {},
  );
  // A factory may read a parameter in `create`, so they are set ahead of it too.
  sendMessages(request, factory, parameters, [], new Problems());

  const parallel =
    factory.kind === 'signal' &&
    role === 'transform' &&
    (factory.channels === 'parallel' || request.eachChannel === true);
  const each = parallel ? { inputs: 1, outputs: 1 } : { inputs, outputs };
  const own = { ...services, ...each, args: patch.args, role, parameters: parameters.values };
  const counted = patch.args.find((arg) => Number.isInteger(arg) && Number(arg) > 0);
  const context = createPatchContext(
    project,
    own,
    outputs ?? Number(counted ?? (role === 'panner' ? 2 : inputs)),
  );

  const copies = parallel
    ? inputs
    : factory.kind === 'signal' && role === 'panner'
      ? request.sources
      : 1;
  const instances: (GainPanner | SignalBlock)[] = [];
  try {
    do instances.push(await factory.create(context));
    while (instances.length < (copies ?? 1));
    const method = factory.kind === 'gain' ? 'gains' : 'process';
    if (typeof Reflect.get(Object(instances[0]), method) !== 'function') {
      throw new UserError(
        `${patch.name} made nothing with a ${method}() method`,
        `Its create() must return { ${method} }.`,
      );
    }
    const problems = new Problems();
    const modulators = sendMessages(request, factory, parameters, instances, problems);
    problems.throwIfAny();
    for (const instance of instances) {
      await instance.prepare?.({
        sampleRate: context.sampleRate,
        maxFrames: BLOCK_FRAMES,
        smoothing: request.smoothing,
      });
    }
    const { inputs: taken, outputs: given = 1 } = instances[0] as SignalBlock;
    if (request.insert?.ofSource && !parallel && inputs > 1 && taken === 1 && given === 1) {
      // A block of one channel must not fold a stereo file down.
      for (const instance of instances.splice(0)) instance.dispose?.();
      return await instantiate(project, { ...request, eachChannel: true });
    }
    const shape = {
      parameters,
      modulators,
      ...(parallel ? { inputs, outputs: inputs } : shapeOf(request, instances[0], context)),
    };
    if (factory.kind === 'gain') {
      const panner = instances[0] as GainPanner;
      const delayed = asDelayPanner(patch.name, panner);
      return { ...shape, latency: 0, rings: delayed !== undefined, kind: 'gain', panner, delayed };
    }
    const blocks = instances as SignalBlock[];
    for (const block of blocks) block.reset?.();
    return {
      ...shape,
      ...timingOf(patch.name, blocks[0], context.sampleRate),
      handsOnState: role !== 'panner' && blocks[0].state !== undefined,
      kind: 'signal',
      blocks,
      parallel,
    };
  } catch (error) {
    for (const instance of instances) instance?.dispose?.();
    throw error;
  }
}
