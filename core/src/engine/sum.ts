import { Bus, Wires, type Arena, type Channels, type Kernels } from './arena.js';

/** A gain at the start of the block and at its end. */
export type Ramp = Float32Array;

/** One link into a sum. */
export interface Part {
  readonly from: Channels;
  readonly wires: readonly (readonly [from: number, to: number])[];
  readonly gain: number;
  /** They multiply the gain, and are read in each block. */
  readonly ramps: readonly Ramp[];
}

interface Wired extends Part {
  readonly plain: Wires;
  readonly addresses: Int32Array;
}

/** Adds links onto a bus. */
export class Sum {
  private readonly kernels: Kernels;
  private readonly parts: readonly Wired[];
  private readonly ramp: Ramp;
  private readonly address: number;

  constructor(
    arena: Arena,
    parts: readonly Part[],
    readonly output: Bus,
  ) {
    this.kernels = arena.kernels;
    this.ramp = arena.floats(2);
    this.address = this.ramp.byteOffset;
    this.parts = parts.map(({ from, wires, gain, ramps }) => {
      const pairs = wires.map(([a, b]) => [from[a].byteOffset, output.at(b)] as const);
      return {
        from,
        wires,
        gain,
        ramps,
        plain: new Wires(arena, pairs),
        addresses: Int32Array.from(pairs.flat()),
      };
    });
  }

  process(): void {
    const { parts, ramp } = this;
    this.output.clear();
    for (let p = 0; p < parts.length; p++) {
      const { gain, ramps, plain, addresses } = parts[p];
      ramp[0] = ramp[1] = gain;
      for (let r = 0; r < ramps.length; r++) {
        ramp[0] *= ramps[r][0];
        ramp[1] *= ramps[r][1];
      }
      if (ramp[0] === 1 && ramp[1] === 1) plain.add();
      else if (ramp[0] !== 0 || ramp[1] !== 0) {
        for (let i = 0; i < addresses.length; i += 2)
          this.kernels.addScaled(addresses[i], addresses[i + 1], 1, this.address);
      }
    }
  }
}

/** The parts' own buffers, if each channel has just one and nothing is to be done to it. */
export function viewOf(parts: readonly Part[], width: number): Channels | undefined {
  const view = new Array<Float32Array>(width);
  let count = 0;
  for (const { from, wires, gain, ramps } of parts) {
    if (gain !== 1 || ramps.length > 0) return undefined;
    for (const [a, b] of wires) {
      if (b in view) return undefined;
      view[b] = from[a];
      count++;
    }
  }
  return count === width ? [...view] : undefined;
}
