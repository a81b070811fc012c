import { BLOCK_FRAMES, type Frames } from '../units.js';
import { EarlyConvolution } from './early-convolution.js';
import { withKernels } from './kernels.js';
import { LateConvolution } from './late-convolution.js';
import { InputRings, Partitions, type Stretch } from './partitions.js';

/** An input, heard in an output through a response. Each is an index from 0. */
export interface ConvolverRoute {
  readonly input: number;
  readonly output: number;
  readonly response: number;
}

export interface ConvolverPlan {
  readonly responses: readonly ArrayLike<number>[];
  readonly routes: readonly ConvolverRoute[];
  /**
   * Given, a route may change its response, over this many frames. The cost then grows with the
   * responses' whole length, so it suits short ones, such as a head's.
   */
  readonly crossfade?: Frames;
}

const SIZES: readonly Frames[] = [BLOCK_FRAMES, 512, 4096];

/** Each size starts two of its partitions in, and is used only if it would fill two more. */
function stretchesOf(length: Frames, sizes: readonly Frames[]): Stretch[] {
  return sizes
    .filter((size, i) => i === 0 || length > 4 * size)
    .map((size, i, used) => {
      const start = i === 0 ? 0 : 2 * size;
      const end = i + 1 < used.length ? 2 * used[i + 1] : length;
      return { start, size, count: Math.ceil((end - start) / size) };
    });
}

/**
 * Convolution with no latency, and much the same cost in every block. A silent input costs next to
 * nothing once it has rung out. No method allocates.
 */
export class Convolver {
  /** By route, its response. Write to it only if the plan has a `crossfade`. */
  readonly chosen: Int32Array;
  readonly tail: Frames;
  private readonly rings: InputRings;
  private readonly early: EarlyConvolution;
  private readonly late: readonly LateConvolution[];
  private readonly outputs: number;
  private readonly switches: boolean;
  /** How much of the present block has arrived. */
  private filled: Frames = 0;
  private fresh = true;

  constructor({ responses, routes, crossfade = 0 }: ConvolverPlan) {
    const most = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), 1);
    const inputs = most(routes.map(({ input }) => input + 1));
    const outputs = (this.outputs = most(routes.map(({ output }) => output + 1)));
    this.tail = most(responses.map(({ length }) => length));
    this.switches = crossfade > 0;
    this.chosen = Int32Array.from(routes, ({ response }) => response);
    const stretches = stretchesOf(this.tail, this.switches ? [BLOCK_FRAMES] : SIZES);
    [this.rings, this.early, this.late] = withKernels((memory) => {
      // Two partitions are being worked on while the third gathers.
      const rings = new InputRings(memory, inputs, 3 * most(stretches.map(({ size }) => size)));
      const [first, ...rest] = stretches.map(
        (stretch) => new Partitions(memory, rings, responses.length, stretch),
      );
      const early = new EarlyConvolution(memory, first, outputs, routes, crossfade);
      const late = rest.map((one) => new LateConvolution(memory, one, rings, outputs, routes));
      return [rings, early, late] as const;
    });
    for (const { partitions } of [this.early, ...this.late])
      responses.forEach((taps, response) => partitions.load(response, taps));
  }

  /** Forgets past audio. The next block takes the chosen responses at once. */
  reset(): void {
    const { rings, late } = this;
    rings.samples.fill(0);
    rings.quiet.fill(Infinity);
    rings.position = this.filled = 0;
    this.early.partitions.reset();
    for (let i = 0; i < late.length; i++) late[i].reset();
    this.fresh = true;
  }

  /** Adds to the outputs. */
  process(inputs: readonly Float32Array[], outputs: readonly Float32Array[], frames: Frames): void {
    for (let done = 0; done < frames;) {
      const count = Math.min(frames - done, BLOCK_FRAMES - this.filled);
      if (this.switches && this.filled === 0) this.early.follow(this.chosen, this.fresh);
      this.fresh = false;
      for (let i = 0; i < this.rings.inputs; i++) this.take(i, inputs[i], done, count);
      for (let o = 0; o < this.outputs; o++) this.give(o, outputs[o], done, count);
      done += count;
      this.filled += count;
      if (this.filled === BLOCK_FRAMES) this.advance();
    }
  }

  private take(input: number, samples: Float32Array, from: Frames, count: Frames): void {
    const { rings, early } = this;
    const { kernels, sounding } = early.partitions;
    const at = input * rings.length + rings.position + this.filled;
    if (count === samples.length) rings.samples.set(samples, at);
    else for (let i = 0; i < count; i++) rings.samples[at + i] = samples[from + i];
    if (kernels.admit(rings.at(input, rings.position))) {
      rings.quiet[input] = 0;
      sounding[input] = 1;
    } else rings.quiet[input] += count;
    if (sounding[input]) early.analyse(input, rings.position);
  }

  private give(output: number, samples: Float32Array, from: Frames, count: Frames): void {
    const { early, late, filled } = this;
    const { block, blockAt, partitions } = early;
    early.render(output);
    for (let i = 0; i < late.length; i++)
      partitions.kernels.addBlock(late[i].blockOf(output), blockAt);
    for (let i = 0; i < count; i++) samples[from + i] += block[filled + i];
  }

  private advance(): void {
    const { rings, late } = this;
    this.filled = 0;
    rings.position = (rings.position + BLOCK_FRAMES) % rings.length;
    this.early.advance();
    for (let i = 0; i < late.length; i++) late[i].advance();
  }
}
