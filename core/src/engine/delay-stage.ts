import { BLOCK_FRAMES, type DelayPanner, type Frames, type Hertz } from '../sdk/index.js';
import { Bus, type Arena, type Kernels } from './arena.js';
import { Ear, SILENCE } from './ear.js';
import { JUMPED } from './lanes.js';
import { Stage, type Built, type PannerInput } from './stage.js';
import { Aims, TappedLine } from './tapped-line.js';
import type { BlockTime } from './time.js';

/** A delay panner, and the delay lines that the host keeps for it. */
export class DelayStage extends Stage {
  private readonly lines: readonly TappedLine[];
  private readonly ear: Ear;
  /** What the panner writes. The delays are then turned into frames. */
  private readonly aims: Aims;
  private readonly kernels: Kernels;
  /** One source's samples, on their way into its line. */
  private readonly block: Bus;
  private readonly longest: Frames;
  private readonly length: Frames;
  private head: Frames = 0;

  constructor(
    arena: Arena,
    built: Built<'gain'>,
    private readonly panner: DelayPanner,
    private readonly input: PannerInput,
    private readonly sampleRate: Hertz,
  ) {
    super(arena, built, input.signals);
    this.longest = Math.ceil(panner.longestDelay * sampleRate);
    // Room for the block that is being written, and for the samples on either side of a tap.
    this.length = 2 ** Math.ceil(Math.log2(this.longest + 2 * BLOCK_FRAMES));
    this.lines = input.signals.map(() => new TappedLine(arena, this.length, this.output));
    this.ear = new Ear(arena, SILENCE);
    this.aims = new Aims(arena, built.outputs);
    this.kernels = arena.kernels;
    this.block = new Bus(arena, 1);
  }

  override get tail(): Frames {
    return this.length;
  }

  override reset(): void {
    super.reset();
    for (const line of this.lines) line.reset();
  }

  process(time: BlockTime): boolean {
    const { lines, panner, block, aims, head, kernels, sampleRate, longest } = this;
    const { gains, delays, gainsAddress, delaysAddress } = aims;
    const { signals, panned, audible, places, parameters } = this.input;
    const { pending } = places;
    let finite = true;
    this.output.clear();
    parameters?.open(time, places.lanes);
    for (let i = 0; i < lines.length; i++) {
      const source = panned[i];
      if (audible[source] === 0 && lines[i].atRest) continue;
      if (pending[source] !== 0) {
        parameters?.select(source);
        gains.fill(0);
        delays.fill(0);
        panner.gains(places.at(source), gains, delays);
        const usable =
          kernels.vetTaps(gainsAddress, delaysAddress, gains.length, sampleRate, longest) !== 0;
        finite &&= usable;
        const jumped = pending[source] === JUMPED;
        if (!usable || lines[i].aim(aims, jumped, time.glide)) pending[source] = 0;
      }
      block.samples.set(signals[i]);
      panner.filter?.(source, block.samples);
      if (block.sanitize()) finite = false;
      lines[i].process(block.address, this.ear.hears(block.buffers), head);
    }
    parameters?.close();
    this.head = (head + BLOCK_FRAMES) & (this.length - 1);
    return finite;
  }
}
