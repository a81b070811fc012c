import type { Arena, Bus, Kernels } from './arena.js';

// In step with assembly/mix.ts.
const [FRESH, AUDIBLE, SNAP] = [1, 2, 4];
const [FLAGS, BLOCKS_LEFT, CONTROL_LENGTH] = [0, 1, 4];
const BATCH = 32;

/** Adds many sources to many channels, ramping every gain per sample. */
export class Mixer {
  /** For each source, a zeroed row to write new gains into before calling `commit`. */
  readonly fresh: readonly Float32Array[];
  /** All rows, for a caller that changes single gains at `targetIndex`. */
  readonly rows: Float32Array;
  private readonly kernels: Kernels;
  private readonly controls: Int32Array;
  private readonly row: number;
  private readonly addresses: { controls: number; rows: number; batch: number };

  constructor(
    arena: Arena,
    inputs: readonly number[],
    private readonly output: Bus,
  ) {
    this.kernels = arena.kernels;
    const row = (this.row = Math.ceil(output.channels / 4) * 4);
    this.rows = arena.floats(inputs.length * 3 * row);
    this.fresh = inputs.map((_, s) =>
      this.rows.subarray((3 * s + 2) * row, (3 * s + 2) * row + output.channels),
    );
    this.controls = arena.ints(inputs.length * CONTROL_LENGTH);
    inputs.forEach((address, s) => this.controls.set([SNAP, 0, address], s * CONTROL_LENGTH));
    this.addresses = {
      controls: this.controls.byteOffset,
      rows: this.rows.byteOffset,
      batch: arena.floats(BATCH * (4 + 2 * row)).byteOffset,
    };
  }

  targetIndex(source: number, channel: number): number {
    return (3 * source + 1) * this.row + channel;
  }

  commit(source: number): void {
    this.controls[source * CONTROL_LENGTH + FLAGS] |= FRESH;
  }

  /** Spreads the way to the target over some blocks, in place of one. */
  glide(source: number, blocks: number): void {
    this.controls[source * CONTROL_LENGTH + BLOCKS_LEFT] = blocks;
  }

  /** A source that is not audible is skipped, and comes back at its target gains. */
  setAudible(source: number, audible: boolean): void {
    const at = source * CONTROL_LENGTH + FLAGS;
    this.controls[at] = audible ? this.controls[at] | AUDIBLE : this.controls[at] & ~AUDIBLE;
  }

  /** Makes a source that was skipped ramp from its old gains after all. */
  resume(source: number): void {
    this.controls[source * CONTROL_LENGTH + FLAGS] &= ~SNAP;
  }

  /** Returns false if some committed gains were not finite; that source keeps its last ones. */
  process(): boolean {
    const { output, addresses } = this;
    const { controls, rows, batch } = addresses;
    const count = this.fresh.length;
    return (
      this.kernels.mix(
        controls,
        count,
        rows,
        this.row * 4,
        output.address,
        output.channels,
        batch,
      ) !== 0
    );
  }
}
