import { Bus, type Arena, type Kernels } from './arena.js';
import type { Step } from './steps.js';
import type { Sum } from './sum.js';

/** Decodes a B-format source to its virtual speakers. */
export class FieldStep implements Step {
  readonly output: Bus;
  private readonly kernels: Kernels;
  private readonly matrix: number;
  private sounded = false;

  /** `input` gathers the channels end to end, as the kernel needs them. */
  constructor(
    arena: Arena,
    private readonly input: Sum,
    matrix: readonly number[],
    private readonly audible: Uint8Array,
    private readonly source: number,
  ) {
    const gains = arena.floats(matrix.length);
    gains.set(matrix);
    this.kernels = arena.kernels;
    this.matrix = gains.byteOffset;
    this.output = new Bus(arena, matrix.length / input.output.channels);
  }

  process(): void {
    const { input, output } = this;
    const sounds = this.audible[this.source] !== 0;
    if (sounds) {
      const { address, channels } = input.output;
      input.process();
      this.kernels.multiply(address, channels, output.address, output.channels, this.matrix);
    } else if (this.sounded) output.clear();
    this.sounded = sounds;
  }
}
