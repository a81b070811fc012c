import { BLOCK_FRAMES, type Orientation, type Seconds } from '../sdk/index.js';
import { Bus, Wires, type Arena, type Channels } from './arena.js';
import { BlockCall } from './block-call.js';
import { Ear, SILENCE } from './ear.js';
import { Glide } from './glide.js';
import { Stage, type Built, type PannerInput } from './stage.js';
import type { BlockTime } from './time.js';

/** How long an instance that declares no tail runs on after its input has ended. */
const UNDECLARED_TAIL: Seconds = 2;

/** A signal block as a panner: an instance for each source, summed. */
export class SignalPannerStage extends Stage {
  private readonly calls: readonly BlockCall[];
  private readonly glides: readonly Glide[];
  private readonly scratch: Bus;
  private readonly sum: Wires;
  private readonly ear: Ear;
  private readonly alone: readonly Channels[];
  /** By input: whether it rests while it is silent, as one on a seat does; and for how long it has been. */
  private readonly mayRest: Uint8Array;
  private readonly quiet: Float64Array;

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
    this.ear = new Ear(arena, SILENCE);
    this.alone = input.signals.map((signal) => [signal]);
    this.mayRest = new Uint8Array(input.signals.length);
    this.quiet = new Float64Array(input.signals.length);
    this.glides = input.panned.map((source) => new Glide(source));
    const setting = { parameters: built.parameters, modulationOut: this.modulationOut, listener };
    this.calls = this.glides.map(
      ({ place: source }, i) =>
        new BlockCall(built.blocks[i], [input.signals[i]], scratch.buffers, { ...setting, source }),
    );
  }

  /** Only with `isPlayed` may its first channel rest: a panner may make a signal's sound itself. */
  seat(source: number, isPlayed: boolean): void {
    const { owners } = this.input.places.points;
    this.glides.forEach((glide, i) => {
      if (owners[glide.source] !== source) return;
      glide.fresh = true;
      this.mayRest[i] = Number(isPlayed || glide.source !== source);
    });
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
      const wasResting = this.quiet[i] === Infinity;
      if (this.mayRest[i] === 0) this.quiet[i] = 0;
      else if (this.rests(i, time)) continue;
      if (wasResting) {
        glide.fresh = true;
        call.block.reset?.();
      }
      glide.follow(places, pending[glide.source], time);
      pending[glide.source] = 0;
      parameters?.select(glide.source);
      // It has not seen what changed while it rested.
      call.context.ramp = wasResting ? BLOCK_FRAMES : (parameters?.ramp ?? feed.ramp);
      call.context.jump = glide.jump;
      call.context.destination = glide.destination;
      this.scratch.clear();
      call.run();
      this.sum.add();
    }
    parameters?.close();
    return true;
  }

  /** Whether an instance has had no input for longer than it can ring. */
  private rests(i: number, time: BlockTime): boolean {
    const { quiet } = this;
    if (this.ear.hears(this.alone[i])) quiet[i] = 0;
    else {
      const tail = this.calls[i].block.tail ?? UNDECLARED_TAIL * time.sampleRate;
      quiet[i] += BLOCK_FRAMES;
      if (quiet[i] > tail + this.built.latency + BLOCK_FRAMES) quiet[i] = Infinity;
    }
    return quiet[i] === Infinity;
  }
}
