import { BLOCK_FRAMES, type Frames, type Seconds } from '../sdk/index.js';
import type { Arena } from './arena.js';
import { Ear, SILENCE } from './ear.js';
import type { Share } from './share.js';
import type { PatchStep, Step } from './steps.js';
import type { BlockTime } from './time.js';

/**
 * A block that declares no tail has ended once it has been silent this long, since an echo may
 * follow a gap. A panner has an instance for each source, so waiting for it costs far more.
 */
const LONGEST_GAP = { panner: 2, other: 10 } satisfies Record<string, Seconds>;
/** One that is still sounding after this long is faded out. */
const LONGEST_UNDECLARED: Seconds = 60;

/** A patch that runs only for as long as it may still sound. */
class Tail implements Step {
  ended = false;
  declared = true;
  private quiet: Frames = 0;

  constructor(
    private readonly step: PatchStep,
    private readonly ear: Ear,
    private readonly longestGap: Frames,
  ) {}

  process(time: BlockTime): void {
    const { step, ear } = this;
    const { built, inputs, output } = step.stage;
    if (ear.hears(inputs)) this.quiet = 0;
    else if (this.ended) return;
    else this.quiet += BLOCK_FRAMES;
    step.blame();
    const { tail } = step.stage;
    this.declared = tail !== undefined && tail < Infinity;
    this.ended =
      this.quiet > (this.declared ? (tail ?? 0) : this.longestGap) + built.latency + BLOCK_FRAMES;
    step.process(time);
    if (this.ended) output.clear();
    else if (!this.declared && ear.hears(output.buffers)) this.quiet = 0;
  }
}

/** What is left of a chain's work once another has taken over, and the watch for its end. */
export class RingOut {
  /** It will make no more sound. */
  spent = false;
  readonly steps: Step[] = [];
  private readonly tails: Tail[] = [];
  private readonly ear: Ear;
  /** How long every tail has been over, and how long one that is undeclared has run. */
  private calm: Frames = 0;
  private age: Frames = 0;
  private fadeLeft = -1;

  constructor(
    arena: Arena,
    private readonly share: Share,
    private readonly latency: Frames,
    private readonly sampleRate: number,
  ) {
    this.ear = new Ear(arena, SILENCE);
  }

  addPatch(step: PatchStep, isPanner: boolean): void {
    const tail = new Tail(
      step,
      this.ear,
      LONGEST_GAP[isPanner ? 'panner' : 'other'] * this.sampleRate,
    );
    this.tails.push(tail);
    this.steps.push(tail);
  }

  process(time: BlockTime): void {
    const { steps, tails } = this;
    for (let i = 0; i < steps.length; i++) steps[i].process(time);
    let sounding = false;
    let endless = false;
    for (let i = 0; i < tails.length; i++) {
      sounding ||= !tails[i].ended;
      endless ||= !tails[i].ended && !tails[i].declared;
    }
    // What a tail has handed on may still be inside a delay that makes up for latency.
    this.calm = sounding ? 0 : this.calm + BLOCK_FRAMES;
    if (endless) this.age += BLOCK_FRAMES;
    if (this.fadeLeft < 0 && this.age > LONGEST_UNDECLARED * this.sampleRate)
      this.fadeLeft = time.glide;
    if (this.fadeLeft > 0) this.share.fadeOut(--this.fadeLeft, time.glide);
    this.spent = this.calm > this.latency || this.fadeLeft === 0;
  }
}
