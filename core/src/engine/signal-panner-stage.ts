import type { Orientation } from '../sdk/index.js';
import { Bus, Wires, type Arena } from './arena.js';
import { BlockCall } from './block-call.js';
import { Glide } from './glide.js';
import { Stage, type Built, type PannerInput } from './stage.js';
import type { BlockTime } from './time.js';

/** A signal block as a panner: an instance for each source, summed. */
export class SignalPannerStage extends Stage {
  private readonly calls: readonly BlockCall[];
  private readonly glides: readonly Glide[];
  private readonly scratch: Bus;
  private readonly sum: Wires;

  constructor(
    arena: Arena,
    built: Built<'signal'>,
    private readonly input: PannerInput,
    listener: Orientation,
  ) {
    super(arena, built, input.signals);
    const scratch = (this.scratch = new Bus(arena, built.outputs));
    this.sum = new Wires(
      arena,
      scratch.buffers.map((_, c) => [scratch.at(c), this.output.at(c)]),
    );
    this.glides = input.panned.map((source) => new Glide(source));
    const setting = { parameters: built.parameters, modulationOut: this.modulationOut, listener };
    this.calls = this.glides.map(
      ({ place: source }, i) =>
        new BlockCall(built.blocks[i], [input.signals[i]], scratch.buffers, { ...setting, source }),
    );
  }

  seat(source: number): void {
    for (const glide of this.glides) if (glide.source === source) glide.fresh = true;
  }

  process(time: BlockTime): boolean {
    const { calls, glides, feed } = this;
    const { places, parameters } = this.input;
    const { pending } = places;
    this.output.clear();
    parameters?.open(time);
    for (let i = 0; i < calls.length; i++) {
      const glide = glides[i];
      const call = calls[i];
      glide.follow(places, pending[glide.source], time);
      pending[glide.source] = 0;
      parameters?.select(glide.source);
      call.context.ramp = parameters?.ramp ?? feed.ramp;
      call.context.jump = glide.jump;
      this.scratch.clear();
      call.run();
      this.sum.add();
    }
    parameters?.close();
    return true;
  }
}
