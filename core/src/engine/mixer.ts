import { BLOCK_FRAMES } from '../sdk/index.js';
import type { Arena, Bus, Kernels } from './arena.js';

// In step with assembly/mix.ts.
enum Flag {
  fresh = 1,
  audible = 2,
  snap = 4,
}

enum Control {
  flags,
  blocksLeft,
  input,
  length = 4,
}

const BATCH = 2;
const CHANNELS_A_MASK = 64;

/** Rounds a count of floats up to whole cache lines. */
const wholeLines = (floats: number): number => Math.ceil(floats / 16) * 16;

/** Adds many sources to many channels, ramping every gain per sample. */
export class Mixer {
  /** For each source, a zeroed row to write new gains into before calling `commit`. */
  readonly fresh: readonly Float32Array[];
  /** How many of its sources are looked at. The rest must be silent. */
  reach: number;
  private readonly kernels: Kernels;
  private readonly controls: Int32Array;
  /** In floats: one row, and all that one source has. */
  private readonly row: number;
  private readonly stride: number;
  private readonly addresses: { controls: number; gains: number; batch: number };

  constructor(
    arena: Arena,
    inputs: readonly number[],
    private readonly output: Bus,
  ) {
    this.kernels = arena.kernels;
    this.reach = inputs.length;
    const row = (this.row = wholeLines(output.channels));
    const masks = Math.ceil(row / CHANNELS_A_MASK);
    const stride = (this.stride = 3 * row + wholeLines(2 * masks));
    const gains = arena.floats(inputs.length * stride);
    this.fresh = inputs.map((_, s) =>
      gains.subarray(s * stride + 2 * row).subarray(0, output.channels),
    );
    this.controls = arena.ints(inputs.length * Control.length);
    inputs.forEach((address, s) => this.controls.set([Flag.snap, 0, address], s * Control.length));
    this.addresses = {
      controls: this.controls.byteOffset,
      gains: gains.byteOffset,
      batch: arena.floats(BATCH * (4 + 2 * row) + BLOCK_FRAMES).byteOffset,
    };
  }

  /** With `blocks`, the way to the new gains is spread over that many, in place of one. */
  commit(source: number, blocks = 0): void {
    this.controls[source * Control.length + Control.flags] |= Flag.fresh;
    if (blocks > 0) this.controls[source * Control.length + Control.blocksLeft] = blocks;
  }

  /** `setAudible` and `commit` in one, for the source that moves in every block. */
  commitAudible(source: number): void {
    this.controls[source * Control.length + Control.flags] |= Flag.audible | Flag.fresh;
  }

  /** A source that is not audible is skipped, and comes back at its target gains. */
  setAudible(source: number, audible: boolean): void {
    const { controls } = this;
    const at = source * Control.length + Control.flags;
    controls[at] = audible ? controls[at] | Flag.audible : controls[at] & ~Flag.audible;
  }

  setInput(source: number, address: number): void {
    this.controls[source * Control.length + Control.input] = address;
  }

  /** Has a source take its next gains at once. */
  snap(source: number): void {
    this.controls[source * Control.length + Control.flags] |= Flag.snap;
  }

  /** Makes a source that was skipped ramp from its old gains after all. */
  resume(source: number): void {
    this.controls[source * Control.length + Control.flags] &= ~Flag.snap;
  }

  /** Returns false if some committed gains were not finite; that source keeps its last ones. */
  process(): boolean {
    const { address, channels } = this.output;
    const { controls, gains, batch } = this.addresses;
    const count = this.reach;
    return (
      this.kernels.mix(
        controls,
        count,
        gains,
        this.row * 4,
        this.stride * 4,
        address,
        channels,
        batch,
      ) !== 0
    );
  }
}
