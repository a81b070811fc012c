import { BLOCK_FRAMES, type Frames } from '../units.js';
import type { Address, DspMemory } from './kernels.js';
import type { Partitions } from './partitions.js';

/**
 * The first stretch of the responses, in partitions of one block. One that is only partly filled is
 * transformed as it stands, and again when more arrives, so there is no latency. Routes are summed
 * as spectra, so an output takes one inverse FFT however many inputs feed it.
 */
export class EarlyConvolution {
  /** What `render` last made. */
  readonly block: Float32Array;
  readonly blockAt: Address;
  /** How much is left of the crossfade between responses, from the start of this block. */
  fadeLeft: Frames = 0;
  /** By route: its input, its response, and the response that is fading out. */
  private readonly inputs: Int32Array;
  private readonly current: Int32Array;
  private readonly leaving: Int32Array;
  private readonly routesInto: readonly Int32Array[];
  private readonly sum: Address;
  private readonly before: Float32Array;
  private readonly beforeAt: Address;

  constructor(
    memory: DspMemory,
    readonly partitions: Partitions,
    outputs: number,
    routes: readonly { input: number; output: number; response: number }[],
    private readonly crossfade: Frames,
  ) {
    this.inputs = Int32Array.from(routes, ({ input }) => input);
    this.current = Int32Array.from(routes, ({ response }) => response);
    this.leaving = this.current.slice();
    this.routesInto = Array.from({ length: outputs }, (_, output) =>
      Int32Array.from(routes.keys()).filter((r) => routes[r].output === output),
    );
    this.sum = memory.floats(2 * BLOCK_FRAMES).byteOffset;
    this.block = memory.floats(BLOCK_FRAMES);
    this.blockAt = this.block.byteOffset;
    this.before = memory.floats(BLOCK_FRAMES);
    this.beforeAt = this.before.byteOffset;
  }

  /** Call it at the start of a block. A change waits for the crossfade before it to end. */
  follow(chosen: Int32Array, atOnce: boolean): void {
    if (atOnce) this.fadeLeft = 0;
    for (let r = 0, free = this.fadeLeft <= 0; free && r < chosen.length; r++) {
      this.leaving[r] = atOnce ? chosen[r] : this.current[r];
      this.current[r] = chosen[r];
      if (this.leaving[r] !== chosen[r]) this.fadeLeft = this.crossfade;
    }
  }

  analyse(input: number, position: Frames): void {
    const { partitions } = this;
    partitions.fold(input, position);
    partitions.kernels.forward(partitions.newestOf(input), partitions.half, partitions.twiddles);
  }

  render(output: number): void {
    const { block, before, fadeLeft, crossfade } = this;
    this.convolve(output, this.current, this.blockAt);
    if (fadeLeft <= 0) return;
    this.convolve(output, this.leaving, this.beforeAt);
    for (let i = 0; i < BLOCK_FRAMES && i < fadeLeft; i++) {
      const left = (fadeLeft - i - 1) / crossfade;
      block[i] += left * left * (3 - 2 * left) * (before[i] - block[i]);
    }
  }

  advance(): void {
    this.partitions.advance();
    if (this.fadeLeft > 0) this.fadeLeft -= BLOCK_FRAMES;
  }

  private convolve(output: number, responses: Int32Array, samples: Address): void {
    const { partitions, inputs, sum } = this;
    const { kernels, sounding, half, count } = partitions;
    const routes = this.routesInto[output];
    kernels.clear(sum, 2 * half);
    for (let i = 0; i < routes.length; i++) {
      const input = inputs[routes[i]];
      if (sounding[input]) partitions.accumulate(sum, input, responses[routes[i]], 0, count);
    }
    kernels.inverse(sum, half, partitions.twiddles);
    partitions.unfold(sum, samples);
  }
}
