import { BLOCK_FRAMES, type Frames } from '../units.js';
import type { Address, DspMemory } from './kernels.js';
import type { InputRings, Partitions } from './partitions.js';

/** Each takes about as long as any other. */
enum Task {
  fold = 0,
  forwardPass = 1,
  clear = 2,
  accumulate = 3,
  inversePass = 4,
  unfold = 5,
}

/** A task, its input or output, and two numbers of its own. */
const TASK_LENGTH = 4;

/**
 * A stretch that starts two partitions into the response: one for its input to gather, and one in
 * which to work. That work is cut into small tasks, of which every block does an equal share.
 */
export class LateConvolution {
  private readonly tasks: Int32Array;
  private readonly sum: Address;
  /** For each output, the partition that is playing and the one that is being made. */
  private readonly results: Float32Array;
  private readonly resultsAt: Address;
  private playing = 0;
  private played: Frames = 0;
  private next = 0;

  constructor(
    memory: DspMemory,
    readonly partitions: Partitions,
    private readonly rings: InputRings,
    outputs: number,
    routes: readonly { input: number; output: number; response: number }[],
  ) {
    const { size, count } = partitions;
    const spans = Array.from({ length: Math.log2(size) - 1 }, (_, pass) => 8 << pass);
    const tasks: number[] = [];
    for (let input = 0; input < rings.inputs; input++) {
      tasks.push(Task.fold, input, 0, 0);
      for (const span of spans.toReversed()) tasks.push(Task.forwardPass, input, span, 0);
    }
    for (let output = 0; output < outputs; output++) {
      tasks.push(Task.clear, output, 0, 0);
      for (const { input, response } of routes.filter((route) => route.output === output))
        for (let p = 0; p < count; p++) tasks.push(Task.accumulate, input, response, p);
      for (const span of spans) tasks.push(Task.inversePass, output, span, 0);
      tasks.push(Task.unfold, output, 0, 0);
    }
    this.tasks = Int32Array.from(tasks);
    this.sum = memory.floats(2 * size).byteOffset;
    this.results = memory.floats(2 * size * outputs);
    this.resultsAt = this.results.byteOffset;
  }

  reset(): void {
    this.partitions.reset();
    this.results.fill(0);
    this.played = this.next = 0;
  }

  /** What it adds to an output in the present block. */
  blockOf(output: number): Address {
    return this.resultsAt + this.partitions.half * (2 * output + this.playing) + 4 * this.played;
  }

  /** Call it after each block, once the rings have moved on. */
  advance(): void {
    const { tasks, partitions } = this;
    this.played += BLOCK_FRAMES;
    const due = tasks.length * (this.played / partitions.size);
    for (; this.next < due; this.next += TASK_LENGTH) this.run(this.next);
    if (this.played < partitions.size) return;
    partitions.advance();
    this.playing ^= 1;
    this.played = this.next = 0;
  }

  private run(at: number): void {
    const { tasks, partitions, sum } = this;
    const { kernels, sounding, size, half, twiddles } = partitions;
    const channel = tasks[at + 1];
    switch (tasks[at] as Task) {
      case Task.fold:
        if (sounding[channel]) partitions.fold(channel, this.rings.position - this.played - size);
        return;
      case Task.forwardPass:
        if (sounding[channel])
          kernels.forwardPass(partitions.newestOf(channel), half, twiddles, tasks[at + 2]);
        return;
      case Task.clear:
        return kernels.clear(sum, 2 * half);
      case Task.accumulate:
        if (sounding[channel]) partitions.accumulate(sum, channel, tasks[at + 2], tasks[at + 3], 1);
        return;
      case Task.inversePass:
        return kernels.inversePass(sum, half, twiddles, tasks[at + 2]);
      case Task.unfold:
        return partitions.unfold(sum, this.resultsAt + half * (2 * channel + 1 - this.playing));
    }
  }
}
