import type { Frames } from 'periphon/sdk';

/** A gain matrix whose cells ramp in straight lines. Only cells that sound cost any time. */
export class Cells {
  private readonly gain: Float64Array;
  private readonly target: Float64Array;
  /** Frames until each cell reaches its target. */
  private readonly remaining: Int32Array;
  /** The first `liveCount` entries are the cells that sound or ramp; `listed` marks them. */
  private readonly live: Int32Array;
  private readonly listed: Uint8Array;
  private liveCount = 0;

  constructor(
    private readonly inputs: number,
    outputs: number,
  ) {
    this.gain = new Float64Array(inputs * outputs);
    this.target = new Float64Array(inputs * outputs);
    this.remaining = new Int32Array(inputs * outputs);
    this.live = new Int32Array(inputs * outputs);
    this.listed = new Uint8Array(inputs * outputs);
  }

  set(input: number, output: number, target: number, ramp: Frames): void {
    const cell = output * this.inputs + input;
    this.rampCell(cell, target, ramp);
    if (this.listed[cell]) return;
    this.listed[cell] = 1;
    this.live[this.liveCount++] = cell;
  }

  clear(ramp: Frames): void {
    for (let i = 0; i < this.liveCount; i++) this.rampCell(this.live[i], 0, ramp);
  }

  finishRamps(): void {
    for (let i = 0; i < this.liveCount; i++)
      this.rampCell(this.live[i], this.target[this.live[i]], 0);
  }

  /** Adds to the outputs. Does not allocate. */
  mix(inputs: readonly Float32Array[], outputs: readonly Float32Array[], frames: Frames): void {
    const { gain, target, remaining, live, listed } = this;
    let kept = 0;
    for (let i = 0; i < this.liveCount; i++) {
      const cell = live[i];
      const column = cell % this.inputs;
      const input = inputs[column];
      const output = outputs[(cell - column) / this.inputs];
      const ramped = Math.min(remaining[cell], frames);
      let level = gain[cell];
      if (ramped > 0) {
        const step = (target[cell] - level) / remaining[cell];
        for (let frame = 0; frame < ramped; frame++)
          output[frame] += (level += step) * input[frame];
        remaining[cell] -= ramped;
        gain[cell] = level = remaining[cell] === 0 ? target[cell] : level;
      }
      if (level === 0 && remaining[cell] === 0) {
        listed[cell] = 0;
        continue;
      }
      for (let frame = ramped; frame < frames; frame++) output[frame] += level * input[frame];
      live[kept++] = cell;
    }
    this.liveCount = kept;
  }

  private rampCell(cell: number, target: number, ramp: Frames): void {
    this.target[cell] = target;
    this.remaining[cell] = ramp;
    if (ramp === 0) this.gain[cell] = target;
  }
}
