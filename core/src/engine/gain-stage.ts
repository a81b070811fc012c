import type { GainPanner, Source } from '../sdk/index.js';
import { Bus, type Arena, type Kernels } from './arena.js';
import { JUMPED } from './lanes.js';
import { Mixer } from './mixer.js';
import { Stage, type Built, type PannerInput } from './stage.js';
import type { BlockTime } from './time.js';

/**
 * Asks the panner for the gains of each source that moved. It is a closure, and a chain's thread has
 * only one, so V8 treats all that it captures as constant: the panner and its tables too.
 */
function aimer(panner: GainPanner, mixer: Mixer, input: PannerInput): (time: BlockTime) => void {
  const { audible, places, parameters } = input;
  const { pending } = places;
  const panned = Int32Array.from(input.panned);
  // An object literal with a getter is a dictionary, in which each call would look the method up.
  const own = panner.gains.bind(panner);
  const gains = !parameters
    ? own
    : (source: Source, out: Float32Array): void => {
        parameters.select(source.index);
        own(source, out);
      };
  return (time) => {
    for (let i = 0; i < mixer.reach; i++) {
      const source = panned[i];
      const change = pending[source];
      const sounds = audible[source] !== 0;
      if (!sounds || change === 0) {
        mixer.setAudible(i, sounds);
        continue;
      }
      gains(places.at(source), mixer.fresh[i]);
      mixer.commitAudible(i);
      if (change === JUMPED) mixer.commit(i, time.glide);
      pending[source] = 0;
    }
  };
}

/** A gain panner, and the mixing that the host does for it. */
export class GainStage extends Stage {
  private readonly kernels: Kernels;
  private readonly mixer: Mixer;
  private readonly mixed: Bus;
  private readonly matrix: number = 0;
  private readonly aim: (time: BlockTime) => void;

  constructor(
    arena: Arena,
    built: Built<'gain'>,
    private readonly input: PannerInput,
  ) {
    super(arena, built, input.signals);
    this.kernels = arena.kernels;
    const { matrix } = built.panner;
    this.mixed = matrix ? new Bus(arena, matrix.inputs) : this.output;
    this.mixer = new Mixer(
      arena,
      input.signals.map(({ byteOffset }) => byteOffset),
      this.mixed,
    );
    this.aim = aimer(built.panner, this.mixer, input);
    if (matrix) {
      const gains = arena.floats(matrix.gains.length);
      gains.set(matrix.gains);
      this.matrix = gains.byteOffset;
    }
  }

  override reset(): void {
    super.reset();
    for (let i = 0; i < this.inputs.length; i++) this.mixer.snap(i);
  }

  override reachTo(count: number): void {
    this.mixer.reach = count;
  }

  process(time: BlockTime): boolean {
    const { mixer, mixed, output } = this;
    const { parameters, places } = this.input;
    parameters?.open(time, places.lanes);
    this.aim(time);
    parameters?.close();
    mixed.clear();
    const finite = mixer.process();
    if (mixed !== output)
      this.kernels.multiply(
        mixed.address,
        mixed.channels,
        output.address,
        output.channels,
        this.matrix,
      );
    return finite;
  }
}
