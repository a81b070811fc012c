import type { Instantiated } from '../graph/instantiate.js';
import { instancesOf } from '../graph/instantiate.js';
import { BLOCK_FRAMES } from '../sdk/index.js';
import type { BlockContext, GainPanner, Orientation, SignalBlock, Source } from '../sdk/index.js';
import { Bus, Wires, type Arena, type Kernels } from './arena.js';
import { JUMPED, Lanes } from './lanes.js';
import { Mixer } from './mixer.js';
import { Place } from './place.js';
import type { Places } from './places.js';
import type { BlockTime } from './time.js';

type Built<Kind> = Extract<Instantiated, { kind: Kind }>;

/** The listener's head, from its lanes. */
export class Listener implements Orientation {
  readonly lanes = new Lanes(1, [0, 0, 0]);
  yaw = -0;
  pitch = -0;
  roll = -0;

  update(time: BlockTime): void {
    const { lanes } = this;
    lanes.advance(time);
    lanes.settle();
    this.yaw = lanes.values[0];
    this.pitch = lanes.values[1];
    this.roll = lanes.values[2];
  }
}

/** A patch at work: its parameters, and a bus with what it made. */
export abstract class Stage {
  readonly lanes: Lanes;
  readonly output: Bus;
  readonly modulationOut: Float32Array;
  /** By parameter: whether a jump is turned into a glide. Gain panners glide their gains instead. */
  private readonly glides: Uint8Array;
  private left = 0;

  constructor(
    arena: Arena,
    readonly built: Instantiated,
  ) {
    const { numbers, declared } = built.parameters;
    this.lanes = new Lanes(1, [...numbers]);
    this.output = new Bus(arena, built.outputs);
    const block = built.kind === 'signal' ? built.blocks[0] : undefined;
    this.modulationOut = new Float32Array(block?.modulationOutputs?.length ?? 0);
    this.glides = Uint8Array.from(Object.values(declared), (parameter) =>
      Number(block && parameter.type === 'float' && (parameter.interval ?? 0) < 1),
    );
  }

  /** Returns how the parameters changed in this block: 0, `MOVED` or `JUMPED`. */
  updateParameters(time: BlockTime): number {
    const { lanes, glides } = this;
    lanes.advance(time);
    const change = lanes.changes[0];
    lanes.settle();
    if (change !== 0)
      this.left = Math.max(this.left, change === JUMPED && !time.first ? time.glide : 1);
    if (this.left === 0) return 0;
    const { numbers } = this.built.parameters;
    for (let i = 0; i < numbers.length; i++) {
      const gap = lanes.values[i] - numbers[i];
      numbers[i] =
        glides[i] && this.left > 1 && Math.abs(gap) < Infinity
          ? numbers[i] + gap / this.left
          : lanes.values[i];
    }
    this.left--;
    this.built.parameters.update();
    if (time.first && this.built.kind === 'signal') this.reset();
    return change;
  }

  /** A show that sets a parameter at its very start must not ramp to it. */
  reset(): void {
    for (const instance of instancesOf(this.built)) if ('reset' in instance) instance.reset?.();
  }

  /** Returns false if the patch gave gains that were not finite. */
  abstract process(time: BlockTime): boolean;
}

/** What a panner stage pans. */
export interface PannerInput {
  readonly signals: Bus;
  /** The sources that go to the panner. */
  readonly panned: readonly number[];
  readonly audible: Uint8Array;
  readonly places: Places;
}

/**
 * Asks the panner for the gains of each source that moved. It is a closure, and a chain's thread has
 * only one, so V8 treats all that it captures as constant: the panner and its tables too.
 */
function aimer(panner: GainPanner, mixer: Mixer, input: PannerInput): (time: BlockTime) => void {
  const { audible, places } = input;
  const { pending } = places;
  const panned = Int32Array.from(input.panned);
  // An object literal with a getter is a dictionary, in which each call would look the method up.
  const gains = panner.gains.bind(panner);
  return (time) => {
    for (let i = 0; i < panned.length; i++) {
      const source = panned[i];
      const change = pending[source];
      const sounds = audible[source] !== 0;
      mixer.setAudible(i, sounds);
      if (!sounds || change === 0) continue;
      gains(places.at(source), mixer.fresh[i]);
      mixer.commit(i, change === JUMPED ? time.glide : 0);
      pending[source] = 0;
    }
  };
}

export class GainStage extends Stage {
  private readonly kernels: Kernels;
  private readonly mixer: Mixer;
  private readonly mixed: Bus;
  private readonly matrix: number = 0;
  private readonly aim: (time: BlockTime) => void;

  constructor(arena: Arena, built: Built<'gain'>, input: PannerInput) {
    super(arena, built);
    this.kernels = arena.kernels;
    const { matrix } = built.panner;
    this.mixed = matrix ? new Bus(arena, matrix.inputs) : this.output;
    this.mixer = new Mixer(
      arena,
      input.panned.map((source) => input.signals.at(source)),
      this.mixed,
    );
    this.aim = aimer(built.panner, this.mixer, input);
    if (matrix) {
      const gains = arena.floats(matrix.gains.length);
      gains.set(matrix.gains);
      this.matrix = gains.byteOffset;
    }
  }

  process(time: BlockTime): boolean {
    const { mixer, mixed, output } = this;
    this.aim(time);
    mixed.clear();
    const finite = mixer.process();
    if (mixed !== output) {
      this.kernels.multiply(
        mixed.address,
        mixed.channels,
        output.address,
        output.channels,
        this.matrix,
      );
    }
    return finite;
  }
}

/** One call of a signal block. */
interface Call {
  readonly block: SignalBlock;
  readonly inputs: readonly Float32Array[];
  readonly outputs: readonly Float32Array[];
  readonly context: BlockContext;
}

function contextFor(stage: Stage, source: Source, listener: Orientation): BlockContext {
  const { modulationOut, built } = stage;
  return {
    frames: BLOCK_FRAMES,
    source,
    modulation: built.parameters.modulation,
    modulationOut,
    listener,
  };
}

/** A signal block as a panner: an instance for each source, summed. */
export class SignalPannerStage extends Stage {
  private readonly calls: readonly Call[];
  private readonly glided: readonly Place[];
  private readonly steps: Int32Array;
  private readonly scratch: Bus;
  private readonly sum: Wires;

  constructor(
    arena: Arena,
    built: Built<'signal'>,
    private readonly input: PannerInput,
    listener: Orientation,
  ) {
    super(arena, built);
    const scratch = (this.scratch = new Bus(arena, built.outputs));
    this.sum = new Wires(
      arena,
      scratch.buffers.map((_, c) => [scratch.at(c), this.output.at(c)]),
    );
    this.glided = input.panned.map((source) => new Place(source));
    this.steps = new Int32Array(input.panned.length);
    this.calls = input.panned.map((source, i) => ({
      block: built.blocks[i],
      inputs: [input.signals.buffers[source]],
      outputs: scratch.buffers,
      context: contextFor(this, this.glided[i], listener),
    }));
  }

  process(time: BlockTime): boolean {
    const { calls, glided, steps } = this;
    const { places } = this.input;
    const { pending } = places;
    this.output.clear();
    for (let i = 0; i < calls.length; i++) {
      const source = glided[i].index;
      if (pending[source] !== 0) {
        steps[i] = Math.max(steps[i], pending[source] === JUMPED && !time.first ? time.glide : 1);
        pending[source] = 0;
      }
      if (steps[i] > 0) glided[i].approach(places.at(source), steps[i]--);
      const call = calls[i];
      this.scratch.clear();
      call.block.process(call.inputs, call.outputs, call.context);
      this.sum.add();
    }
    return true;
  }
}

export class TransformStage extends Stage {
  private readonly calls: readonly Call[];

  constructor(arena: Arena, built: Built<'signal'>, input: Bus, listener: Orientation) {
    super(arena, built);
    const context = contextFor(this, new Place(0), listener);
    const part = (bus: Bus, c: number): readonly Float32Array[] =>
      built.parallel ? [bus.buffers[c]] : bus.buffers;
    this.calls = built.blocks.map((block, c) => ({
      block,
      inputs: part(input, c),
      outputs: part(this.output, c),
      context,
    }));
  }

  process(): boolean {
    const { calls } = this;
    this.output.clear();
    for (let i = 0; i < calls.length; i++) {
      calls[i].block.process(calls[i].inputs, calls[i].outputs, calls[i].context);
    }
    return true;
  }
}
